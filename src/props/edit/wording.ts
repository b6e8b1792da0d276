// How bookrunner words the lines that it writes or suggests.
import type { Prediction } from '../../model/prediction.js';

const MAX_REASON_LENGTH = 200;

/** `TOOL-STAGE-fail` would conflict with a `STAGE-fail` for all tools, so `TOOL-expect` is used beside one. */
export function predictionLine(
  tool: string,
  prediction: Prediction,
  besideSharedPrediction: boolean,
): string {
  return prediction.endsWith('-fail') && !besideSharedPrediction
    ? `${tool}-${prediction}`
    : `${tool}-expect: ${prediction}`;
}

/** Without `tool`, the reason applies to every tool. */
export function reasonLine(message: string, tool?: string): string {
  const characters = [...message.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim()];
  const text = characters.slice(0, MAX_REASON_LENGTH).join('') || 'it failed without a message';
  return `${tool ? `${tool}-` : ''}reason: ${text}${characters.length > MAX_REASON_LENGTH ? '…' : ''}`;
}

/** The name is never truncated, so that a later failure with the same evidence joins the same gap. */
export function gapLine(name: string, tool: string): string {
  return `${tool}-gap: ${name.replace(/[\p{Cc}\p{Cs}\u2028\u2029]+/gu, ' ').trim()}`;
}
