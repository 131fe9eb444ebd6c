package dialog

import (
	"testing"

	tea "charm.land/bubbletea/v2"

	. "github.com/tcsig/tcsig/internal/testkit"
)

func TestAnInputKeepsEveryPastedByte(t *testing.T) {
	const pasted = "-----BEGIN\r\n\tkey\xff\ufffd\U0010fe41未\x1b"
	var in Input
	Equal(t, in.Update(tea.PasteMsg{Content: pasted}), true)
	Equal(t, in.Text(), pasted)
	in.Update(tea.KeyPressMsg{Code: tea.KeyBackspace})
	Equal(t, in.Update(tea.KeyPressMsg{Code: tea.KeyLeft}), false)
	Equal(t, in.Text()+"\x1b", pasted)
}
