package ui

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) openActions() {
	recent := slices.DeleteFunc(slices.Clone(a.recent), func(e catalog.Entry) bool { return a.Catalog.Find(e.Service, e.Action, e.Version) == nil })
	entries := slices.Concat(recent, slices.DeleteFunc(a.Catalog.Entries(), func(e catalog.Entry) bool { return slices.Contains(recent, e) }))
	find := func(item int) *catalog.Action {
		return a.Catalog.Find(entries[item].Service, entries[item].Action, entries[item].Version)
	}
	p := &picker{title: "Actions", placeholder: "parts of the name, such as: cvm desc inst", favoured: len(recent)}
	p.row = func(item, width int) paint.Line {
		e, note := entries[item], entries[item].Version
		if item < len(recent) {
			note = "recent"
		}
		return paint.Spread(paint.Text(e.Service+" ", paint.Key).Add(e.Action, paint.Plain), paint.Text(note, paint.Dim), width)
	}
	p.preview = func(item, width int) []paint.Line { return describeAction(find(item), width) }
	p.choose = func(item int) { a.useAction(find(item)) }
	p.setItems(catalog.Labels(entries))
	a.open(p)
}

func describeAction(action *catalog.Action, width int) []paint.Line {
	rows := []paint.Line{paint.Spread(paint.Text(action.Host, paint.Accent), paint.Text("* required", paint.Dim), width)}
	doc := action.Doc()
	if doc.Description != "" {
		about := paint.Wrap(strings.Join(strings.Fields(text.Clip(doc.Description, 1000)), " "), width, paint.Dim)
		rows = append(rows, about[:min(len(about), 3)]...)
	}
	for _, p := range action.Input().Fields() {
		rows = append(rows, paint.Spread(paramName(p), paint.Text(p.TypeName(), paint.Dim), width))
	}
	if len(action.Input().Fields()) == 0 {
		rows = append(rows, paint.Text("no parameters", paint.Dim))
	}
	if doc.Example != "" {
		rows = slices.Concat(rows, []paint.Line{nil, paint.Text("example", paint.Accent)}, paint.Wrap(text.Clip(doc.Example, 2000), width, paint.Dim))
	}
	return rows
}

// useAction starts a request for an action, with its required parameters.
func (a *app) useAction(action *catalog.Action) {
	old := a.work.draft
	d := model.Draft{Scheme: model.TC3, Service: action.Service, Action: action.Name, Region: old.Region, Language: old.Language}
	if session.InCatalog(a.resolved.Scheme) {
		d.Scheme, d.Method, d.Algorithm = old.Scheme, old.Method, old.Algorithm
	}
	// An endpoint of the user's own stays; one of Tencent's belongs to the old service.
	if _, _, isTencent := model.TencentHost(model.SplitURL(old.Endpoint).Host); !isTencent && !a.work.captured {
		d.Endpoint = old.Endpoint
	}
	if _, usual := a.resolve(d); usual == nil || usual.Version != action.Version {
		d.Version = action.Version
	}
	d.Body = action.Input().Skeleton().Indented()
	d = editable(d)
	a.load(d, false)
	a.showResponse(session.Result{}, "")
	a.remember(action.Entry())
	a.request.show(a, bodyTab, firstTabRow)
	if blankAfter(string(bodyText(d)), 0, hasLines(d)) >= 0 {
		a.request.nextBlank(a)
		a.say(paint.Accent, "Fill in the required parameters: tab goes on; esc, then ] lists them all")
	}
}
