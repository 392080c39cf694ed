// What has to be known of SQL text that better-sqlite3 does not tell.

export interface SqlStatement {
  /** Up to and including its semicolon. */
  readonly text: string;
  /** Its first word, in capitals. */
  readonly verb: string;
}

/** Comments, quoted text, parameters, words and single marks. A quote left open runs to the end. */
const TOKEN =
  /--.*|\/\*[^]*?(?:\*\/|$)|(?:'[^']*'?)+|(?:"[^"]*"?)+|(?:`[^`]*`?)+|\[[^\]]*\]?|\?\d*|[:@]?[\w$\x80-\uffff]+|\S/g;

/** How many double-quoted words of one statement are tried both ways. */
const MOST_DOUBTS = 64;

function* tokens(sql: string): Generator<[token: string, start: number]> {
  for (const { 0: token, index } of sql.matchAll(TOKEN)) {
    if (!token.startsWith('--') && !token.startsWith('/*')) yield [token, index];
  }
}

/** Quotes a table or column name. A backtick, unlike `"`, is never taken for a string. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** The statements of a script, without the empty ones. */
export function splitStatements(sql: string): SqlStatement[] {
  const statements: SqlStatement[] = [];
  let opening: string[] = [];
  let [start, beforeLast, last] = [0, '', ''];
  for (const [token, index] of tokens(sql)) {
    if (token !== ';') {
      if (opening.length === 0) start = index;
      if (opening.length < 3) opening.push(token.toUpperCase());
    } else if (opening.length > 0) {
      // The body of a trigger has semicolons of its own, and closes with `; END`.
      const isTrigger = /^CREATE (TEMP\w* )?TRIGGER\b/.test(opening.join(' '));
      if (!isTrigger || (beforeLast === ';' && last.toUpperCase() === 'END')) {
        statements.push({ text: sql.slice(start, index + 1), verb: opening[0] });
        opening = [];
      }
    }
    [beforeLast, last] = [last, token];
  }
  if (opening.length > 0) statements.push({ text: sql.slice(start), verb: opening[0] });
  return statements;
}

/** The parameters of a valid statement, as SQLite numbers them: a name such as `:a`, or null. */
export function parametersOf(sql: string): (string | null)[] {
  const names: (string | null)[] = [];
  for (const [token] of tokens(sql)) {
    if (token === '?') names.push(null);
    else if (token[0] === '?') names[Number(token.slice(1)) - 1] ??= token;
    else if (/^[:@$]./.test(token) && !names.includes(token)) names.push(token);
  }
  return Array.from(names, (name) => name ?? null);
}

/**
 * Compiles a statement as stock SQLite would: a double-quoted word that names no column is a
 * string. better-sqlite3 is built to refuse those, but its error says which word it was.
 */
export function compileLeniently<Compiled>(
  sql: string,
  compile: (sql: string) => Compiled,
): Compiled {
  try {
    return compile(sql);
  } catch (error) {
    if (unknownWord(error) === undefined) throw error;
  }
  const pieces = cutAtDoubleQuotes(sql);
  const written = [...pieces];
  const attempt = (): Compiled => compile(pieces.join(''));
  const doubtful: number[] = [];
  for (;;) {
    try {
      attempt();
      break;
    } catch (error) {
      const word = unknownWord(error);
      const spelling = `"${word?.replaceAll('"', '""')}"`;
      const places = [...pieces.keys()].filter((place) => pieces[place] === spelling);
      if (word === undefined || places.length === 0) throw error;
      for (const place of places) pieces[place] = `'${word.replaceAll("'", "''")}'`;
      if (places.length > 1) doubtful.push(...places.slice(0, MOST_DOUBTS));
    }
  }
  // One word can name a column in a subquery and nothing outside it.
  for (const place of doubtful.slice(0, MOST_DOUBTS)) {
    const literal = pieces[place];
    try {
      pieces[place] = written[place];
      attempt();
    } catch {
      pieces[place] = literal;
    }
  }
  return attempt();
}

function unknownWord(error: unknown): string | undefined {
  const pattern = /no such column: "([^]*)" - should this be a string literal/;
  return error instanceof Error ? pattern.exec(error.message)?.[1] : undefined;
}

function cutAtDoubleQuotes(sql: string): string[] {
  const pieces: string[] = [];
  let end = 0;
  for (const [token, start] of tokens(sql)) {
    if (token[0] !== '"') continue;
    pieces.push(sql.slice(end, start), token);
    end = start + token.length;
  }
  return [...pieces, sql.slice(end)];
}
