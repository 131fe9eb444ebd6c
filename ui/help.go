package ui

import (
	"slices"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

type keyGroup struct {
	title    string
	bindings []binding
}

// keyGroups sorts the key table under headings, for the help and the docs.
func keyGroups(bindings []binding) (groups []keyGroup) {
	for _, title := range scopeTitles {
		if slices.ContainsFunc(groups, func(g keyGroup) bool { return g.title == title }) {
			continue
		}
		groups = append(groups, keyGroup{title, slices.DeleteFunc(slices.Clone(bindings), func(b binding) bool { return scopeTitles[b.scope] != title })})
	}
	return groups
}

func (a *app) openHelp() {
	a.open(&pager{title: "Help", width: 156, rows: func(width int) (rows []paint.Line) {
		const column = 72
		for _, group := range keyGroups(a.bindings) {
			rows = append(rows, paint.Text(group.title, paint.Title))
			keyColumn := 0
			for _, b := range group.bindings {
				keyColumn = max(keyColumn, paint.Width(b.label())+2)
			}
			for _, b := range group.bindings {
				rows = append(rows, paint.Text(b.label(), paint.Accent).Fit(keyColumn).Add(b.help, paint.Plain))
			}
			rows = append(rows, nil)
		}
		if rows = rows[:len(rows)-1]; width < 2*column {
			return rows
		}
		half := (len(rows) + 1) / 2
		for i := range half {
			rows[i] = paint.Join(rows[i].Fit(width/2), rowOf(rows, half+i))
		}
		return rows[:half]
	}})
}

func (a *app) openPalette() {
	commands := slices.DeleteFunc(slices.Clone(a.bindings), func(b binding) bool { return b.basic })
	// Those that can be used now come first.
	slices.SortStableFunc(commands, func(x, y binding) int { return min(len(x.whyNot(a)), 1) - min(len(y.whyNot(a)), 1) })
	p := &picker{title: "Commands", placeholder: "what do you want to do?", choose: func(item int) { commands[item].do(a) }}
	p.row = func(item, width int) paint.Line {
		b, style := commands[item], paint.Plain
		if b.whyNot(a) != "" {
			style = paint.Dim
		}
		return paint.Spread(paint.Text(b.help, style), paint.Text(b.label(), paint.Accent), width)
	}
	texts := make([]string, len(commands))
	for i, b := range commands {
		texts[i] = b.help
	}
	p.setItems(texts)
	a.open(p)
}
