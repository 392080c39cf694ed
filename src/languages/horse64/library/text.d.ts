declare module '*.h64' {
  const text: string;
  export default text;
}
