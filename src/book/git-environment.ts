// A git hook sets these, and they would turn our commands on the user's own repository.
const REPOSITORY_VARIABLES = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_COMMON_DIR',
  'GIT_OBJECT_DIRECTORY',
  'GIT_NAMESPACE',
];

/** With these, git finds its repository from the folder that it runs in. */
export const GIT_ENVIRONMENT = Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
