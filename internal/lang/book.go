package lang

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/message/catalog"
)

// maxRecent bounds the translations that are kept, for the inspector's next frame.
const maxRecent = 4096

// entry is one message of a language.
type entry struct {
	key     string
	english template
	// nested marks the arguments that are messages themselves.
	nested []bool
	// weight is how many bytes of English the message accounts for.
	weight int
}

// book is a language's messages. It is read on first use, so English pays nothing.
type book struct {
	printer *message.Printer
	entries map[string]*entry
	// formats are the entries that have arguments.
	formats []*entry

	mu     sync.Mutex
	recent map[string]string
}

var books sync.Map // of Language to func() *book

func (l Language) book() *book {
	open, ok := books.Load(l)
	if !ok {
		open, _ = books.LoadOrStore(l, sync.OnceValue(func() *book { return newBook(l, l.translations()) }))
	}
	return open.(func() *book)()
}

func (l Language) translations() (translations map[string]string) {
	names, _ := fs.Glob(locales, "locales/"+string(l)+".*json")
	for _, name := range names {
		content, _ := locales.ReadFile(name)
		_ = json.Unmarshal(content, &translations) // a test reads each file
	}
	return translations
}

func newBook(l Language, translations map[string]string) *book {
	tag, builder := language.Make(string(l)), catalog.NewBuilder()
	b := &book{entries: map[string]*entry{}, recent: map[string]string{}}
	for _, key := range slices.Sorted(maps.Keys(translations)) {
		e, translated := &entry{key: key, english: parse(key)}, parse(translations[key])
		if translations[key] == "" || translated.argCount() > e.english.argCount() {
			continue
		}
		e.nested, e.weight = make([]bool, e.english.argCount()), len(strings.Join(e.english.literals, ""))
		// Arguments reach the printer as text, or it would put commas into a timestamp.
		format := strings.ReplaceAll(translated.literals[0], "%", "%%")
		for i, v := range translated.verbs {
			e.nested[v.arg] = v.letter == 'm' || v.letter == 'w'
			format += fmt.Sprintf("%%[%d]s%s", v.arg+1, strings.ReplaceAll(translated.literals[i+1], "%", "%%"))
		}
		if builder.SetString(tag, key, format) != nil {
			continue
		}
		if b.entries[key] = e; len(e.nested) > 0 {
			b.formats = append(b.formats, e)
		} else {
			b.entries[e.english.literals[0]] = e // as it reads once %% is %
		}
	}
	b.printer = message.NewPrinter(tag, message.Catalog(builder))
	return b
}

func (b *book) print(e *entry, args []string) string {
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = arg
	}
	return b.printer.Sprintf(e.key, values...)
}

func (b *book) format(format string, values []any) string {
	e := b.entries[format]
	if e == nil || len(values) != len(e.nested) {
		return fmt.Sprintf(format, values...)
	}
	args := make([]string, len(values))
	for _, v := range e.english.verbs {
		if args[v.arg] = fmt.Sprintf("%"+v.flags+string(v.letter), values[v.arg]); e.nested[v.arg] {
			args[v.arg] = b.translate(args[v.arg])
		}
	}
	return b.print(e, args)
}

func (b *book) translate(english string) string {
	if len(english) > maxText {
		return english
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	translated, ok := b.recent[english]
	if !ok {
		if len(b.recent) >= maxRecent {
			clear(b.recent)
		}
		translated = b.recognise(english).text
		b.recent[english] = translated
	}
	return translated
}
