declare module '*.lat' {
  const text: string;
  export default text;
}
