// Lets TypeScript import a style sheet.

declare module '*.css';
