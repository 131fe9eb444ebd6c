package editor

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

// lineEnd returns where the line's LF or CRLF starts.
func lineEnd(text string, at int) int {
	line, _, _ := strings.Cut(text[at:], "\n")
	return at + len(strings.TrimSuffix(line, "\r"))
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

func inWord(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M) }

func betweenWords(r rune) bool { return !inWord(r) }

func (e *Editor) wordStart() int {
	return len(strings.TrimRightFunc(strings.TrimRightFunc(e.Text[:e.Cursor], betweenWords), inWord))
}

func (e *Editor) wordEnd() int {
	return len(e.Text) - len(strings.TrimLeftFunc(strings.TrimLeftFunc(e.Text[e.Cursor:], betweenWords), inWord))
}

// Left moves back one character, or to the start of the selection.
func (e *Editor) Left() {
	from, to := e.Selection()
	if from == to {
		from = e.previous()
	}
	e.MoveTo(from)
}

// Right moves on one character, or to the end of the selection.
func (e *Editor) Right() {
	from, to := e.Selection()
	if from == to {
		to = e.next()
	}
	e.MoveTo(to)
}

// WordLeft moves to the start of a word.
func (e *Editor) WordLeft() { e.MoveTo(e.wordStart()) }

// WordRight moves to the end of a word.
func (e *Editor) WordRight() { e.MoveTo(e.wordEnd()) }

// Home moves to the start of the line.
func (e *Editor) Home() { e.MoveTo(lineStart(e.Text, e.Cursor)) }

// End moves to the end of the line.
func (e *Editor) End() { e.MoveTo(lineEnd(e.Text, e.Cursor)) }

// Top moves to the start of the text.
func (e *Editor) Top() { e.MoveTo(0) }

// Bottom moves to the end of the text.
func (e *Editor) Bottom() { e.MoveTo(len(e.Text)) }
