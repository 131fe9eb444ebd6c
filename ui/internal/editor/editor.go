// Package editor edits text without ever changing a byte that the user did not:
// tabs, CRLF and invalid UTF-8 stay. The Bubbles inputs rewrite all three.
package editor

import (
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

// Editor is a text and a cursor, which is a byte offset.
type Editor struct {
	Text   string
	Cursor int
	// Width is the width at which Rows last wrapped the text.
	Width int
}

// New returns an editor with the cursor at the end of text.
func New(text string) Editor { return Editor{Text: text, Cursor: len(text)} }

func (e *Editor) replace(from, to int, with string) {
	e.Text, e.Cursor = e.Text[:from]+with+e.Text[to:], from+len(with)
}

// Insert types s.
func (e *Editor) Insert(s string) { e.replace(e.Cursor, e.Cursor, s) }

// Newline breaks the line as the text's other lines are broken, and keeps its indent.
func (e *Editor) Newline() {
	line, ending := e.Text[e.lineStart():e.Cursor], "\n"
	if strings.Contains(e.Text, "\r\n") {
		ending = "\r\n"
	}
	e.Insert(ending + line[:len(line)-len(strings.TrimLeft(line, " \t"))])
}

func (e *Editor) lineStart() int { return strings.LastIndexByte(e.Text[:e.Cursor], '\n') + 1 }

func (e *Editor) lineEnd() int {
	line, _, _ := strings.Cut(e.Text[e.Cursor:], "\n")
	return e.Cursor + len(strings.TrimSuffix(line, "\r"))
}

func (e *Editor) next() int {
	if e.Cursor == len(e.Text) {
		return e.Cursor
	}
	_, _, size := paint.Glyph(e.Text[e.Cursor:])
	return e.Cursor + size
}

// previous walks forward from a safe place, since characters cannot be read backwards.
func (e *Editor) previous() int {
	at := max(e.Cursor-1, 0)
	for at > 0 && e.Text[at] >= utf8.RuneSelf {
		at--
	}
	for at < e.Cursor {
		_, _, size := paint.Glyph(e.Text[at:e.Cursor])
		if at+size == e.Cursor {
			break
		}
		at += size
	}
	return at
}

func isWord(c byte) bool {
	return c >= utf8.RuneSelf || 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9'
}

func (e *Editor) wordStart() int {
	at := e.Cursor
	for _, inWord := range [...]bool{false, true} {
		for at > 0 && isWord(e.Text[at-1]) == inWord {
			at--
		}
	}
	return at
}

// Left moves back one character.
func (e *Editor) Left() { e.Cursor = e.previous() }

// Right moves on one character.
func (e *Editor) Right() { e.Cursor = e.next() }

// WordLeft moves to the start of a word.
func (e *Editor) WordLeft() { e.Cursor = e.wordStart() }

// WordRight moves to the end of a word.
func (e *Editor) WordRight() {
	for _, inWord := range [...]bool{false, true} {
		for e.Cursor < len(e.Text) && isWord(e.Text[e.Cursor]) == inWord {
			e.Cursor++
		}
	}
}

// Home moves to the start of the line.
func (e *Editor) Home() { e.Cursor = e.lineStart() }

// End moves to the end of the line.
func (e *Editor) End() { e.Cursor = e.lineEnd() }

// Backspace deletes the character before the cursor.
func (e *Editor) Backspace() { e.replace(e.previous(), e.Cursor, "") }

// Delete deletes the character at the cursor.
func (e *Editor) Delete() { e.replace(e.Cursor, e.next(), "") }

// DeleteWord deletes back to the start of a word.
func (e *Editor) DeleteWord() { e.replace(e.wordStart(), e.Cursor, "") }

// DeleteToStart deletes back to the start of the line.
func (e *Editor) DeleteToStart() { e.replace(e.lineStart(), e.Cursor, "") }

// DeleteToEnd deletes on to the end of the line.
func (e *Editor) DeleteToEnd() { e.replace(e.Cursor, e.lineEnd(), "") }

// Row is one row of wrapped text.
type Row struct {
	Start, End int
	// Number is the line's number on its first row, and 0 on the others.
	Number int
}

// Rows wraps the text, and returns the row and column of the cursor too.
func (e *Editor) Rows(width int) (rows []Row, y, x int) {
	e.Width = width
	start, number := 0, 0
	for line := range strings.SplitSeq(e.Text, "\n") {
		number++
		for first, end := true, start+len(line); first || start < end; first = false {
			row := Row{Start: start, End: start + paint.RowEnd(e.Text[start:end], width)}
			if first {
				row.Number = number
			}
			if row.Start <= e.Cursor {
				y = len(rows)
			}
			rows, start = append(rows, row), row.End
		}
		start++
	}
	return rows, y, paint.Width(e.Text[rows[y].Start:e.Cursor])
}

// MoveRows moves the cursor up or down, and reports whether there was room to.
func (e *Editor) MoveRows(by int) bool {
	rows, y, x := e.Rows(e.Width)
	to := max(0, min(y+by, len(rows)-1))
	e.Place(rows, to, x)
	return to != y
}

// Place puts the cursor at a row and column.
func (e *Editor) Place(rows []Row, y, x int) {
	row := rows[y]
	size, _ := paint.Prefix(strings.TrimSuffix(e.Text[row.Start:row.End], "\r"), x)
	if e.Cursor = row.Start + size; e.Cursor == row.End && y+1 < len(rows) && rows[y+1].Number == 0 {
		e.Left() // that offset belongs to the next row
	}
}

// Window returns the part of a one-line text that shows in width cells, and the
// cursor's column in it.
func (e *Editor) Window(width int) (shown string, x int) {
	back := Editor{Text: e.Text, Cursor: e.Cursor}
	for back.Cursor > 0 {
		previous := back.previous()
		w := paint.Width(e.Text[previous:back.Cursor])
		if x+w >= width {
			break
		}
		x, back.Cursor = x+w, previous
	}
	size, _ := paint.Prefix(e.Text[back.Cursor:], width)
	return e.Text[back.Cursor : back.Cursor+size], x
}
