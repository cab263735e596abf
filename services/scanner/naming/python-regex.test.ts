import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { debianProgram } from '../../../test/support/servers/programs.js';
import { PatternError } from './python-characters.js';
import { compilePython } from './python-regex.js';

const PYTHON = debianProgram('python3');
const r = String.raw;

test.each([
  [r`(?x) (?P<n> \d+ ) \  a  # a comment`, '12 a', { n: '12' }],
  [r`(?P<n>a{,2})b{`, 'aab{', { n: 'aa' }],
  [r`(?i:é[a-c])d`, 'ÉBd', {}],
  [r`(?i:é[a-c])d`, 'ÉBD', undefined],
  [r`(?i)a(?-i:b)`, 'AB', undefined],
  [r`(?a)\w`, 'é', undefined],
  [r`(?>a+)a`, 'aaa', undefined],
  [r`a*+b`, 'aab', {}],
  [r`(?P<o>\()?x(?(o)\)|!)`, '(x)', { o: '(' }],
  [r`(?P<o>\()?x(?(o)\)|!)`, 'x)', undefined],
  ['(?P<n>a*)?b', 'b', { n: '' }],
  [r`(a)?\1b`, 'b', undefined],
  [r`[]\W-]\101\x42\u0043\U0001F642`, ']ABC🙂', {}],
  ['a$', 'a\n', {}],
  [r`a\Z`, 'a\n', undefined],
  ['a|b', 'xb', undefined],
])('%s on %j', (pattern, text, captures) => {
  expect(compilePython(pattern).match(text)).toEqual(captures);
});

test.each([
  ['ab(c', 'a ( is never closed, at character 3'],
  ['ab)', 'a ) closes nothing, at character 3'],
  ['[a', 'a [ is never closed, at character 1'],
  ['*.jpg', 'there is nothing to repeat, at character 1'],
  [r`a\y`, r`\y is not a known escape, at character 2`],
  ['(?<year>a)', 'is written (?P<name>…)'],
  ['(?P<a>x)(?P<a>y)', 'two groups are named a'],
  ['(?P=a)', 'there is no group named a'],
  ['a(?i)', 'must come first'],
  ['[z-a]', 'not in order'],
])('%s is refused with its place', (pattern, message) => {
  expect(() => compilePython(pattern)).toThrow(message);
});

test('any text is either a pattern or refused with a place', () => {
  const soup = fc.string({
    unit: fc.constantFrom(...r`()[]{}?*+|\^$.-,:<>=!#@P1208aixUNé🙂 `),
    maxLength: 12,
  });
  const property = fc.property(soup, (pattern) => {
    try {
      compilePython(pattern).match('a1é');
    } catch (error) {
      expect(error).toBeInstanceOf(PatternError);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 3000 });
});

describeWith([PYTHON], "beside Python's re", () => {
  const single = fc.constantFrom(
    ...r`a B é 1 / . \. \- \w \W \d \D \s \S [a-c] [^/] [^\W\d] [\w-] [^\S] []a] \x61 { ,`.split(' '),
  );
  const repeat = fc.constantFrom('', '', '', '?', '*', '+', '+?', '{2}', '{,2}', '{1,}');
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(single, repeat).map((parts) => parts.join('')) },
    fc.constantFrom(...r`$ \Z \b \B ^ (?=a) (?!/) (?<=\w) (?<!1) (?#x)`.split(' ')),
  );
  const run = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(''));
  const pattern = fc
    .tuple(
      fc.constantFrom('', '', '(?i)', '(?s)', '(?m)', '(?a)'),
      run,
      run,
      fc.constantFrom('', '?'),
      fc.constantFrom('(?:', '(?i:', '('),
      run,
      fc.constantFrom('', '', '(?P=n)', '(?(n)a|.)'),
    )
    .map(
      ([flags, one, other, optional, group, rest, end]) =>
        `${flags}(?P<n>${one}|${other})${optional}${group}${rest})${end}`,
    );
  const text = fc.string({ unit: fc.constantFrom(...'aAbBéÉ1٣/. -\n東'), minLength: 1, maxLength: 6 });

  test('random patterns match and capture the same', () => {
    const cases = fc.sample(fc.tuple(pattern, fc.array(text, { minLength: 8, maxLength: 8 })), {
      seed: 3,
      numRuns: 300,
    });
    const script = `
import json, re, sys
def answer(m): return m and {k: v for k, v in m.groupdict().items() if v is not None}
print(json.dumps([[answer(re.match(p, t)) for t in texts] for p, texts in json.load(sys.stdin.buffer)]))`;
    const answers = JSON.parse(execFileSync(PYTHON.path(), ['-c', script], { input: JSON.stringify(cases) }));
    expect(answers.flat().filter(Boolean).length).toBeGreaterThan(250);
    cases.forEach(([source, texts], index) => {
      const compiled = compilePython(source);
      expect([source, texts, texts.map((each) => compiled.match(each) ?? null)]).toEqual([
        source,
        texts,
        answers[index],
      ]);
    });
  });
});
