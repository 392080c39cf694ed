// The build and the tests load these files as strings.
declare module '*.nano' {
  const text: string;
  export default text;
}
