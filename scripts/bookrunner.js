// `npm run bookrunner`. The imports are dynamic because the first creates the second.
await import('./ready.js');
await import('../dist/bin/bookrunner.js');
