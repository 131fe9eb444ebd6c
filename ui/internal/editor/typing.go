package editor

import (
	"slices"
	"strings"
)

// Type is for text from the keyboard. In JSON it pairs quotes and brackets, steps over
// the closers that it added, and supplies the comma before a member on a new line.
// Where a name is being typed it offers the rest.
func (e *Editor) Type(s string) {
	if e.HasSelection() {
		e.deleteTo(e.Cursor)
	}
	if e.Syntax != JSON || len(s) != 1 {
		e.typeAsItIs(s)
		return
	}
	p := placeAt(e.Text, e.Cursor)
	if e.stepOver(p, s[0]) {
		return
	}
	closer := closerOf(s[0])
	if closer == 0 || p.token != "" {
		e.typeAsItIs(s)
		return
	}
	if strings.Contains(e.Text[p.previousEnd:e.Cursor], "\n") {
		e.supplyComma(p)
	}
	paired := e.hasRoomFor(s[0])
	if e.replace(e.Cursor, e.Cursor, s); paired {
		e.owe(string(closer))
	}
	if s == `"` {
		e.suggest(false)
	}
}

func (e *Editor) typeAsItIs(s string) {
	from := e.anchor(e.typed)
	e.replace(e.Cursor, e.Cursor, s)
	e.typed = stretch{from, e.Cursor}
	e.suggest(false)
}

func closerOf(opener byte) byte {
	if i := strings.IndexByte(`"{[`, opener); i >= 0 {
		return `"}]`[i]
	}
	return 0
}

// opensAt reports whether the quote or bracket at an offset is no part of a string's text.
func (e *Editor) opensAt(offset int) bool { return !placeAt(e.Text, offset).inString() }

// owe adds closers after the cursor.
func (e *Editor) owe(closers string) {
	at := e.Cursor
	e.replace(at, at, closers)
	for i := range len(closers) {
		e.owed = append(e.owed, len(e.Text)-at-i)
	}
	e.MoveTo(at)
}

func (e *Editor) isOwed(offset int) bool { return slices.Contains(e.owed, len(e.Text)-offset) }

// hasRoomFor reports whether an opener typed now wants a closer: it is not put before
// some value, nor in place of an opener that was deleted. A quote does before a string,
// whose opening quote would else pass for its closing one.
func (e *Editor) hasRoomFor(opener byte) bool {
	next := e.Text[e.Cursor:min(e.Cursor+1, len(e.Text))]
	if opener == '"' && next == `"` {
		return !isUnfinished(e.Text[e.Cursor:lineEnd(e.Text, e.Cursor)])
	}
	if !strings.Contains("}],:"+blanks, next) {
		return false
	}
	unclosed := 0
	for _, token := range tokens(e.Text) {
		switch token[0] {
		case opener:
			unclosed++
		case closerOf(opener):
			unclosed--
		}
	}
	return unclosed >= 0
}

// stepOver moves past a closer that is there already, in place of typing another.
func (e *Editor) stepOver(p place, c byte) bool {
	if p.inString() {
		end, closed := stringEnd(e.Text, p.start)
		if c != '"' || !closed || end != e.Cursor+1 || isEscaping(e.Text[p.start:e.Cursor]) {
			return false
		}
		e.MoveTo(end)
		return true
	}
	at := skipBlanks(e.Text, e.Cursor)
	if c == '"' || !e.isOwed(at) || e.Text[at] != c {
		return false
	}
	// A line that was begun only for the closer goes, since the closer has its own.
	if start := lineStart(e.Text, e.Cursor); start > p.previousEnd && p.token == "" && lineStart(e.Text, at) > start {
		e.replace(start, lineStart(e.Text, at), "")
		at = skipBlanks(e.Text, start)
	}
	e.MoveTo(at + 1)
	return true
}

// isEscaping reports whether s ends in a backslash that waits for its character.
func isEscaping(s string) bool { return (len(s)-len(strings.TrimRight(s, `\`)))%2 == 1 }

// supplyComma ends the member before the place with a comma, if it has none.
func (e *Editor) supplyComma(p place) {
	if p.lacksComma() {
		cursor := e.Cursor
		e.replace(p.previousEnd, p.previousEnd, ",")
		e.MoveTo(cursor + 1)
	}
}
