/** The reserved words, with spaces between them: for the compiler, and for `tokenize`. */
export const KEYWORDS = `flux fix let freeze thaw forge clone anneal crystallize borrow sublimate fn
  struct enum trait impl test export import from as if else for in while loop return break continue
  match try catch defer scope spawn print true false nil`;
