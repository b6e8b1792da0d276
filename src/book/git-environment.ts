// git sets these variables for hooks. If inherited, they would point our git commands at the user's repository.
const REPOSITORY_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_COMMON_DIR',
  'GIT_OBJECT_DIRECTORY',
  'GIT_NAMESPACE',
];

/** Unsets those variables, so that git finds the repository from its working directory. */
export const GIT_ENVIRONMENT = Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
