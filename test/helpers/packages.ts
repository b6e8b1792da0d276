import { type Files, Project } from './project.js';

export function crate(folder: string, code: string, manifest = ''): Files {
  const name = folder.split('/').at(-1);
  return {
    [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${manifest}`,
    [`${folder}/src/lib.rs`]: code,
  };
}

export function projectOf(files: Files) {
  const project = new Project(files);
  project.env.CARGO_NET_OFFLINE = 'true';
  return project;
}

export function resultsOf(project: Project, tool = 'rustc') {
  return Object.fromEntries(
    project.results().examples.map(({ chapters, results }) => [chapters[0], results[tool]]),
  );
}

/** The result of each example, by its id. */
export function resultsById(project: Project, tool = 'rustc') {
  return Object.fromEntries(project.results().examples.map(({ id, results }) => [id, results[tool]]));
}
