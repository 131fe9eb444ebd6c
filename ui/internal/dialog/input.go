package dialog

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
)

// Input is a line of text in a dialog. The zero Input is empty.
type Input struct {
	Masked bool
	model  textinput.Model
}

// NewInput returns an input with the cursor at the end of text.
func NewInput(text string) (in Input) {
	in.SetText(text)
	return in
}

func (in *Input) ready() *textinput.Model {
	if !in.model.Focused() {
		in.model = textinput.New()
		in.model.SetVirtualCursor(false)
		in.model.KeyMap.Paste.SetEnabled(false) // the terminal's paste works over SSH too
		in.model.Focus()
	}
	return &in.model
}

// Text returns what was typed.
func (in *Input) Text() string { return unshield(in.model.Value()) }

// SetText replaces the text.
func (in *Input) SetText(text string) {
	in.ready().SetValue(shield(text))
	in.model.CursorEnd()
}

// Update takes a key or a paste, and reports whether the text changed.
func (in *Input) Update(msg tea.Msg) bool {
	if paste, ok := msg.(tea.PasteMsg); ok {
		msg = tea.PasteMsg{Content: shield(paste.Content)}
	}
	old := in.model.Value()
	in.model, _ = in.ready().Update(msg)
	return in.model.Value() != old
}

// shown returns the text as it is drawn, and the cursor in it.
func (in *Input) shown(f *screen.Frame) editor.Editor {
	runes := []rune(in.model.Value())
	if in.Masked {
		return editor.Editor{Text: strings.Repeat("•", len(runes)), Cursor: len("•") * in.model.Position()}
	}
	return editor.Editor{Text: f.Conceal(in.Text()), Cursor: len(unshield(string(runes[:in.model.Position()])))}
}

// Draw returns the text after a prompt, and puts the cursor in it.
func (in *Input) Draw(f *screen.Frame, prompt paint.Line, placeholder string, area screen.Rect) paint.Line {
	e := in.shown(f)
	shown, x := e.Window(area.Width - prompt.Width())
	f.PlaceCursor(area.X+prompt.Width()+x, area.Y)
	if shown == "" {
		return prompt.Add(placeholder, paint.Dim)
	}
	return prompt.Add(shown, paint.Plain)
}

// Bubbles drops or rewrites control characters and invalid UTF-8, and a pasted
// password or PEM key must stay as it is. So inside the model, such bytes stand
// as private-use characters from shieldBase on.
const shieldBase = 0x10ff00 - 0x100

func isShield(r rune) bool { return r >= shieldBase && r <= shieldBase+0xff }

func shield(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError || unicode.IsControl(r) || isShield(r) {
			r, size = shieldBase+rune(s[0]), 1
		}
		out.WriteRune(r)
		s = s[size:]
	}
	return out.String()
}

func unshield(s string) string {
	var out []byte
	for _, r := range s {
		if isShield(r) {
			out = append(out, byte(r&0xff))
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return string(out)
}
