import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// The folders of src/ in the order that data flows. Each may import only those before it.
const LAYERS = [
  'support',
  'cache',
  'model',
  'rust',
  'config',
  'sandbox',
  'process',
  'cargo',
  'book',
  'example',
  'props',
  'coverage',
  'tools',
  'run',
  'results',
  'reduce',
  'report',
  'pipeline',
  'cli',
];

// Reports are functions of Results alone.
const HIDDEN_FROM_REPORTS = ['config', 'cargo', 'book', 'example', 'props', 'tools', 'run'];

// The folders of src/tools that hold one tool each. Only the registry may import them.
const TOOLS = ['rustc', 'kani', 'custom'];

function forbid(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

/** The imports that a file of `layer`, `depth` folders below src/, may not have. */
function layerPatterns(layer, depth) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const folders = layer === 'report' ? [...later, ...HIDDEN_FROM_REPORTS] : later;
  const src = `^(\\.\\./){${depth}}`;
  return [
    {
      regex: `${src}(${['index\\.js', ...folders.map((folder) => `${folder}/`)].join('|')})`,
      message: `src/${layer} may not import against the flow of data: see docs/architecture.md.`,
    },
    { regex: `${src}tools/(${TOOLS.join('|')})/`, message: 'Only src/tools knows which tool is running.' },
  ];
}

/** Within src/tools, `way` leads from the file to that folder. */
function toolPatterns(way, depth) {
  return [
    ...layerPatterns('tools', depth),
    {
      regex: `^${way}(${TOOLS.join('|')})/`,
      message: 'Only the registry may import a tool: move what is shared to tools/common or tools/harnesses.',
    },
  ];
}

const importRules = [
  ...LAYERS.flatMap((layer) =>
    [1, 2, 3, 4].map((depth) =>
      forbid(`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`, layerPatterns(layer, depth)),
    ),
  ),
  { ...forbid('src/tools/*.ts', toolPatterns('\\./', 1)), ignores: ['src/tools/registry.ts'] },
  ...[2, 3, 4].map((depth) =>
    forbid(`src/tools/${'*/'.repeat(depth - 1)}*.ts`, toolPatterns(`(\\.\\./){${depth - 1}}`, depth)),
  ),
];

export default tseslint.config(
  { ignores: ['dist', 'reports', 'books', 'runtime'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  importRules,
);
