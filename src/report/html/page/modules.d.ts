/** The `.hbs` files, which scripts/build.js compiles. */
declare module 'compiled-templates' {
  export default function fill(name: string, view: object): string;
}

/** Prism without its default languages. */
declare module 'prismjs/components/prism-core.js' {
  import Prism from 'prismjs';
  export default Prism;
}
