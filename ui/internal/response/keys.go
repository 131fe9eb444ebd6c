package response

import (
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
)

// Keys are the pane's commands.
func (p *Pane) Keys() []keymap.Binding {
	const browsing = keymap.Browsing
	keys := []keymap.Binding{
		keymap.New(browsing, "/", "search the response", p.askSearch).Hint("search"),
		keymap.New(browsing, "n", "next match", func() event.Msg { return p.reportMatch(p.viewer.Next(true)) }),
		keymap.New(browsing, "N", "previous match", func() event.Msg { return p.reportMatch(p.viewer.Next(false)) }),
		keymap.New(browsing, "f", "filter the response with JMESPath", p.askFilter).Hint("filter"),
		keymap.New(browsing, "v", "view the response formatted, raw, or its headers", p.nextView).Hint("view"),
		keymap.New(browsing, "-", "fold the members at the cursor, or unfold all", keymap.Does(func() { p.viewer.FoldAll() })),
		keymap.New(browsing, "w", "save the response to a file", p.save),
	}
	for i, b := range keys {
		keys[i] = b.Needs(p.hasBody, "There is no response yet; ctrl+r sends")
		keys[i].ForResponse = true
	}
	return keys
}
