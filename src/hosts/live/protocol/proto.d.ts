// Lets TypeScript import a .proto file as text.

declare module '*.proto?raw' {
  const text: string;
  export default text;
}
