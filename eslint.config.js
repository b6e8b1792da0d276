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
  'book',
  'example',
  'props',
  'coverage',
  'tools',
  'run',
  'results',
  'report',
  'pipeline',
  'cli',
];

// Reports are functions of Results alone.
const HIDDEN_FROM_REPORTS = ['config', 'book', 'example', 'props', 'tools', 'run'];

/** An import that leaves `layer` for one of `folders`, from a file `depth` folders below src/. */
function importRule(layer, depth) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const folders = layer === 'report' ? [...later, ...HIDDEN_FROM_REPORTS] : later;
  const src = `^(\\.\\./){${depth}}`;
  const patterns = [
    {
      regex: `${src}(${['index\\.js', ...folders.map((folder) => `${folder}/`)].join('|')})`,
      message: `src/${layer} may not import against the flow of data: see docs/architecture.md.`,
    },
    { regex: `${src}tools/[^/]+/`, message: 'Only src/tools knows which tool is running.' },
  ];
  return {
    files: [`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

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
  LAYERS.flatMap((layer) => [1, 2, 3, 4].map((depth) => importRule(layer, depth))),
);
