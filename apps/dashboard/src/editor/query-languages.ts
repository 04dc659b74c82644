import { editor, languages, MarkerSeverity } from 'monaco-editor/editor.js'
import { completeQuery } from './complete-query.ts'
import { DIALECTS, type Language, syntaxProblem } from './dialects.ts'

const CHECK_DELAY_MS = 250

function tokenizer(language: Language): languages.IMonarchLanguage {
  const { keywords, comment } = DIALECTS[language]
  return {
    ignoreCase: true,
    keywords,
    tokenizer: {
      root: [
        [new RegExp(`${comment}.*`), 'comment'],
        [/\/\*/, 'comment', '@comment'],
        [/'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?/, 'string'],
        [/`[^`]*`?/, 'identifier'],
        [/\?|\{\w+:[^}]*\}/, 'variable'],
        [/\.[a-z_]\w*/, 'identifier'],
        [/[a-z_]\w*(?=\()/, 'predefined'],
        [/[a-z_]\w*/, { cases: { '@keywords': 'keyword', '@default': 'identifier' } }],
        [/\d+(\.\d+)?(e[+-]?\d+)?/, 'number'],
      ],
      comment: [
        [/\*\//, 'comment', '@pop'],
        [/./, 'comment'],
      ],
    },
  }
}

function markersFor(model: editor.ITextModel): editor.IMarkerData[] {
  const problem = syntaxProblem(model.getLanguageId() as Language, model.getValue())
  if (!problem) return []
  const { lineNumber, column } = model.validatePosition({ lineNumber: problem.line, column: problem.column })
  const word = model.getWordAtPosition({ lineNumber, column })
  return [
    {
      severity: MarkerSeverity.Error,
      message: problem.message,
      startLineNumber: lineNumber,
      endLineNumber: lineNumber,
      startColumn: word?.startColumn ?? column,
      endColumn: word?.endColumn ?? column + 1,
    },
  ]
}

function markProblem(model: editor.ITextModel): void {
  if (!model.isDisposed()) editor.setModelMarkers(model, 'coffer', markersFor(model))
}

export function registerQueryLanguages(): void {
  for (const id of Object.keys(DIALECTS) as Language[]) {
    languages.register({ id })
    languages.setMonarchTokensProvider(id, tokenizer(id))
    languages.registerCompletionItemProvider(id, { triggerCharacters: ['.'], provideCompletionItems: completeQuery })
    languages.setLanguageConfiguration(id, {
      comments: { lineComment: DIALECTS[id].comment },
      brackets: [
        ['(', ')'],
        ['[', ']'],
      ],
      autoClosingPairs: ['()', '[]', "''", '""', '``'].map(([open, close]) => ({
        open: open!,
        close: close!,
        notIn: ['string', 'comment'],
      })),
    })
  }

  editor.onDidCreateModel((model) => {
    if (model.getLanguageId() === 'json') return
    let timer: ReturnType<typeof setTimeout>
    model.onDidChangeContent(() => {
      clearTimeout(timer)
      timer = setTimeout(markProblem, CHECK_DELAY_MS, model)
    })
    markProblem(model)
  })
}
