// A library written in its own language lies in NAME/shipped/.
// The build and the tests load it as a string.

declare module '*.h64' {
  const text: string;
  export default text;
}

declare module '*.lat' {
  const text: string;
  export default text;
}

declare module '*.nano' {
  const text: string;
  export default text;
}
