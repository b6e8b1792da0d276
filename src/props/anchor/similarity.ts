// A MinHash of an example's code: unlike a fingerprint, it changes little when the code changes little.
// Anchors store these hashes, so the method must never change.
import type { CodeLine } from '../../book/book.js';

const DIGITS = 24;
const CHANCE = 1 / 16;

export function similarityHashOf(code: readonly CodeLine[]): string {
  const words = code.flatMap(({ text }) => text.match(/\w+|[^\w\s]/g) ?? []);
  const pairs = words.map((word, index) => fnv(`${word} ${words[index + 1] ?? ''}`));
  return Array.from({ length: DIGITS }, (_, seed) => {
    const least = pairs.reduce((least, pair) => Math.min(least, scramble(pair, seed)), 2 ** 32);
    return (least % 16).toString(16);
  }).join('');
}

/** Estimates the Jaccard similarity of two examples' word pairs, from 0 to 1. */
export function resemblance(a: string, b: string): number {
  const equal = [...a].filter((digit, index) => digit === b[index]).length / DIGITS;
  return Math.max(0, (equal - CHANCE) / (1 - CHANCE));
}

function fnv(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function scramble(value: number, seed: number): number {
  let bits = value ^ Math.imul(seed + 1, 0x9e3779b9);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
