//! Follows JavaScript just far enough to know whether a place is inside a string.

/// Words after which a slash starts a regular expression rather than a division.
const BEFORE_REGEX: [&str; 10] = ["return", "typeof", "case", "in", "of", "void", "delete", "throw", "else", "await"];

/// Words whose parentheses are followed by a statement, so that a slash there starts one too.
const BEFORE_HEAD: [&str; 4] = ["if", "while", "for", "with"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Code,
    Quoted(char),
    LineComment,
    BlockComment,
    Regex,
    RegexClass,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ScriptState {
    mode: Mode,
    /// For each open brace, whether it is the `${` of a template literal.
    braces: Vec<bool>,
    /// For each open parenthesis, whether it follows a word such as `if`.
    parentheses: Vec<bool>,
    after_backslash: bool,
    after_value: bool,
    after_dot: bool,
    before_head: bool,
}

impl ScriptState {
    /// Whether a value written here would be read as code.
    pub(super) fn is_code(&self) -> bool {
        self.mode == Mode::Code
    }

    /// Whether the next character would be escaped, which would undo a value's own escaping.
    pub(super) fn is_after_backslash(&self) -> bool {
        self.after_backslash
    }

    pub(super) fn is_same_context(&self, other: &Self) -> bool {
        let substitutions = |state: &Self| state.braces.iter().filter(|&&brace| brace).count();
        (self.mode, self.after_backslash) == (other.mode, other.after_backslash)
            && substitutions(self) == substitutions(other)
    }

    /// Notes that a binding has written a value.
    pub(super) fn read_value(&mut self) {
        self.after_backslash = false;
        self.after_value = true;
    }

    pub(super) fn read(&mut self, mut code: &str) {
        while let Some(next) = code.chars().next() {
            let length = if std::mem::take(&mut self.after_backslash) {
                next.len_utf8()
            } else if self.mode == Mode::Code {
                self.read_code(next, code)
            } else {
                self.read_literal(next, code)
            };
            code = &code[length..];
        }
    }

    fn read_code(&mut self, next: char, code: &str) -> usize {
        let is_word = |character: char| character.is_alphanumeric() || "_$".contains(character);
        if is_word(next) {
            let word = code.split(|character| !is_word(character)).next().unwrap_or(code);
            // A property may have the name of a keyword.
            let keyword = if std::mem::take(&mut self.after_dot) { "" } else { word };
            self.after_value = !BEFORE_REGEX.contains(&keyword);
            self.before_head = BEFORE_HEAD.contains(&keyword);
            return word.len();
        }
        match next {
            '/' if code.starts_with("//") || code.starts_with("/*") => {
                let is_line = code.starts_with("//");
                self.mode = if is_line { Mode::LineComment } else { Mode::BlockComment };
                return 2;
            }
            '+' | '-' if code[1..].starts_with(next) => return 2,
            '/' if !self.after_value => self.mode = Mode::Regex,
            '"' | '\'' | '`' => self.mode = Mode::Quoted(next),
            '(' => self.parentheses.push(self.before_head),
            '{' => self.braces.push(false),
            '}' if self.braces.pop() == Some(true) => self.mode = Mode::Quoted('`'),
            _ => {}
        }
        if !next.is_whitespace() {
            self.after_value = next == ']' || (next == ')' && self.parentheses.pop() != Some(true));
            (self.after_dot, self.before_head) = (next == '.', false);
        }
        next.len_utf8()
    }

    fn read_literal(&mut self, next: char, code: &str) -> usize {
        match (self.mode, next) {
            (Mode::BlockComment, '*') if code.starts_with("*/") => {
                self.mode = Mode::Code;
                return 2;
            }
            (Mode::Quoted('`'), '$') if code.starts_with("${") => {
                self.braces.push(true);
                (self.mode, self.after_value) = (Mode::Code, false);
                return 2;
            }
            (Mode::BlockComment, _) | (Mode::Quoted('`'), '\n') | (Mode::LineComment, '\\') => {}
            (_, '\n') => self.mode = Mode::Code,
            (_, '\\') => self.after_backslash = true,
            (Mode::Regex, '[') => self.mode = Mode::RegexClass,
            (Mode::RegexClass, ']') => self.mode = Mode::Regex,
            (Mode::Regex, '/') => (self.mode, self.after_value) = (Mode::Code, true),
            (Mode::Quoted(quote), _) if next == quote => {
                (self.mode, self.after_value) = (Mode::Code, true);
            }
            _ => {}
        }
        next.len_utf8()
    }
}

#[cfg(test)]
mod tests {
    use super::ScriptState;

    fn ends_in_code(code: &str) -> bool {
        let mut state = ScriptState::default();
        state.read(code);
        state.is_code()
    }

    #[test]
    fn closed_literals_and_comments_end_in_code() {
        for code in
            ["f('a', ", "f('it\\'s', ", "/'/.test(", "a / b + ", "`${", "// it's\n", "i++ / ", "if (f(a)) /'/.test("]
        {
            assert!(ends_in_code(code), "{code}");
        }
    }

    #[test]
    fn open_literals_and_comments_do_not() {
        for code in
            ["f('", "f(\"'", "`${ {a: 1} } ", "/* ", "// ", "return /[/]", "a / 2 + '", "s.in/2+'/", "a.if(b)/2+'/"]
        {
            assert!(!ends_in_code(code), "{code}");
        }
    }
}
