package ui

import (
	"strconv"
	"strings"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// treeNode is a parameter in the tree, under its flat name.
type treeNode struct {
	catalog.Param
	path  string
	depth int
}

func (r *requestPane) treeNodes(a *app) (nodes []treeNode) {
	var walk func(p catalog.Param, prefix string, depth int)
	walk = func(p catalog.Param, prefix string, depth int) {
		for _, child := range p.Fields() {
			node := treeNode{child, prefix + child.Name, depth}
			if nodes = append(nodes, node); r.expanded[node.path] {
				walk(child, node.path+either(child.List, ".0.", "."), depth+1)
			}
		}
	}
	walk(a.action.Input(), "", 0)
	return nodes
}

func (r *requestPane) paramFields(a *app) (fields []field) {
	for _, node := range r.treeNodes(a) {
		f := field{shown: paint.Text(strings.Repeat("  ", node.depth)+"  ", paint.Dim), open: func() { r.insert(a, node) }}
		if node.Item().Kind() == jsontree.Object {
			f.shown = paint.Text(strings.Repeat("  ", node.depth)+either(r.expanded[node.path], "- ", "+ "), paint.Dim)
			f.toggle = func() {
				if r.expanded == nil {
					r.expanded = map[string]bool{}
				}
				r.expanded[node.path] = !r.expanded[node.path]
			}
		}
		f.shown, f.note = paint.Join(f.shown, paramName(node.Param)), paint.Text(node.TypeName(), paint.Dim)
		fields = append(fields, f)
	}
	return fields
}

func paramName(p catalog.Param) paint.Line {
	if p.Required {
		return paint.Text(p.Name, paint.Key).Add("*", paint.Warn)
	}
	return paint.Text(p.Name, paint.Plain)
}

func (r *requestPane) drawTree(a *app, area rect) []paint.Line {
	nodes := r.treeNodes(a)
	switch {
	case a.action == nil:
		return paint.Indent(paint.Spaces(1), paint.Wrap("The catalogue does not have this action, so it has no parameters to show. ctrl+o finds actions.", area.width-1, paint.Dim))
	case len(nodes) == 0:
		return []paint.Line{paint.Text(" This action takes no parameters.", paint.Dim)}
	}
	var about []paint.Line
	if i := r.selected - firstTabRow; r.tab == paramsTab && i >= 0 && i < len(nodes) && area.height > 4 {
		about = describeParam(nodes[i].Param, area.width-1)
		about = paint.Indent(paint.Spaces(1), about[:min(len(about), area.height/2)])
	}
	area.height -= len(about)
	rows := r.drawFields(a, r.paramFields(a), paramsTab, area)
	return append(append(rows, make([]paint.Line, max(0, area.height-len(rows)))...), about...)
}

func describeParam(p catalog.Param, width int) []paint.Line {
	head := p.TypeName() + either(p.Required, ", required", ", optional")
	doc, rows := p.Doc(), []paint.Line{paint.Text("─ ", paint.Border).Add(head, paint.Accent)}
	if doc.Example != "" {
		rows = append(rows, paint.Text("e.g. ", paint.Dim).Add(doc.Example, paint.String))
	}
	if doc.Description != "" {
		rows = append(rows, paint.Wrap(strings.Join(strings.Fields(text.Clip(doc.Description, 2000)), " "), width, paint.Dim)...)
	}
	return rows
}

// insert adds a parameter to the body, and puts the cursor in its value.
func (r *requestPane) insert(a *app, node treeNode) {
	d, err := params.Insert(a.work.draft, node.path, node.Param)
	if err != nil {
		a.fail(err)
		return
	}
	a.change("The body", func(w *work) { w.draft = d })
	body := string(bodyText(d))
	if hasLines(d) {
		start := max(0, strings.Index("\n"+body, "\n"+node.path+"="), strings.Index("\n"+body, "\n"+node.path+"."))
		line, _, _ := strings.Cut(body[start:], "\n")
		r.editBodyAt(a, start+len(line))
	} else if root, err := jsontree.Parse(d.Body); err == nil {
		r.editBodyAt(a, valueEnd(body, root, node.path))
	}
}

// valueEnd returns the end of the first plain value at a flat name, inside any quotes.
func valueEnd(body string, n *jsontree.Node, path string) int {
	for segment := range strings.SplitSeq(path, ".") {
		if i, err := strconv.Atoi(segment); err == nil && i < len(n.Children) {
			n = n.Children[i]
		} else if member := n.Get(segment); member != nil {
			n = member
		}
	}
	for len(n.Children) > 0 {
		n = n.Children[0]
	}
	at := n.Offset
	if n.Key != "" {
		at = jsontree.StringEnd(body, at)
	}
	at = len(body) - len(strings.TrimLeft(body[at:], ": \t\r\n"))
	return at + max(len(strings.TrimSuffix(n.Raw, `"`)), 1)
}
