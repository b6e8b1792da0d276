import { type Data, DATA_GLOBAL, dataFileOf } from '../shared/data.js';

const requests = new Map<keyof Data, Promise<unknown>>();

export async function load<Name extends keyof Data>(name: Name): Promise<Data[Name]> {
  const request = requests.get(name) ?? runScript(dataFileOf(name));
  requests.set(name, request);
  await request;
  return (globalThis as unknown as Record<typeof DATA_GLOBAL, Data>)[DATA_GLOBAL][name];
}

function runScript(src: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src, onload: resolve });
    script.onerror = () => reject(new Error(`${src} is missing: keep the html folder beside index.html.`));
    document.head.append(script);
  });
}
