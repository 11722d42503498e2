import { estimate, passage, type Result, TwoForestError, track } from "twoforest";

const result: Result = await estimate([["a", 2, 0.5]], { method: "cut", read: { unweighted: true } });
const tracker = await track("a b", { method: "exact", onProgress: (progress) => progress.fraction });
const step = await tracker.add("a", "c", { weight: 2, signal: AbortSignal.timeout(1000) });
const { time } = await passage({ matrix: [[1]] }, 0, 0, { read: { chain: true } });
export const numbers: number[] = [time, result.kemeny, step.effective_samples];
export const line = (error: unknown) => error instanceof TwoForestError && error.line;

// @ts-expect-error There is no such method.
await estimate("a b", { method: "guess" });
