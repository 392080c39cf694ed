// `vector[i]` out of range is nil, except while a handler that names IndexError is active.

let depth = 0;

export function enterStrictIndexes(): void {
  depth++;
}

export function leaveStrictIndexes(): void {
  depth--;
}

export function hasStrictIndexes(): boolean {
  return depth > 0;
}

export function withStrictIndexes<Result>(body: () => Result): Result {
  enterStrictIndexes();
  try {
    return body();
  } finally {
    leaveStrictIndexes();
  }
}
