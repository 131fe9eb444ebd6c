// Package actions is the picker of the catalogue's actions.
package actions

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/match"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/work"
)

// Picker finds an action, and returns event.UseAction.
type Picker struct{ dialog.Picker }

// Open returns the picker. Recent actions, the latest first, lead whenever they match.
func Open(env *work.Env, recent []catalog.Entry) event.Msg {
	c := env.Catalog
	recent = slices.DeleteFunc(slices.Clone(recent), func(e catalog.Entry) bool { return c.Find(e.Service, e.Action, e.Version) == nil })
	entries := slices.Concat(recent, slices.DeleteFunc(c.Entries(), func(e catalog.Entry) bool { return slices.Contains(recent, e) }))
	find := func(item int) *catalog.Action {
		return c.Find(entries[item].Service, entries[item].Action, entries[item].Version)
	}
	p := &Picker{dialog.Picker{Title: "Actions", Placeholder: "parts of the name, such as: cvm desc inst"}}
	p.Row = func(item, width int) paint.Line {
		e, note := entries[item], entries[item].Version
		if item < len(recent) {
			note = "recent"
		}
		return paint.Spread(paint.Text(e.Service+" ", paint.Key).Add(e.Action, paint.Plain), paint.Text(note, paint.Dim), width)
	}
	p.Preview = func(item, width int) []paint.Line { return describeAction(find(item), width) }
	p.Choose = func(item int) event.Msg { return event.UseAction{Action: find(item)} }
	index := match.NewIndex(catalog.Labels(entries))
	p.SetSearch(len(entries), func(query string) []int { return index.Search(query, len(recent)) })
	return p
}

func describeAction(action *catalog.Action, width int) []paint.Line {
	rows := []paint.Line{paint.Spread(paint.Text(action.Host, paint.Accent), paint.Text("* required", paint.Dim), width)}
	doc := action.Doc()
	if doc.Description != "" {
		about := paint.Wrap(strings.Join(strings.Fields(text.Clip(doc.Description, 1000)), " "), width, paint.Dim)
		rows = append(rows, about[:min(len(about), 3)]...)
	}
	for _, p := range action.Input().Fields() {
		rows = append(rows, paint.Spread(paint.Name(p.Name, p.Required), paint.Text(p.TypeName(), paint.Dim), width))
	}
	if len(action.Input().Fields()) == 0 {
		rows = append(rows, paint.Text("no parameters", paint.Dim))
	}
	if doc.Example != "" {
		rows = slices.Concat(rows, []paint.Line{nil, paint.Text("example", paint.Accent)}, paint.Wrap(text.Clip(doc.Example, 2000), width, paint.Dim))
	}
	return rows
}
