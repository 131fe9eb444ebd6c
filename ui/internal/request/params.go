package request

import (
	"strconv"
	"strings"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
	"github.com/tcsig/tcsig/ui/internal/work"
)

// treeNode is a parameter in the tree, under its flat name.
type treeNode struct {
	catalog.Param
	path  string
	depth int
}

func (p *Pane) treeNodes() (nodes []treeNode) {
	var walk func(param catalog.Param, prefix string, depth int)
	walk = func(param catalog.Param, prefix string, depth int) {
		for _, child := range param.Fields() {
			node := treeNode{child, prefix + child.Name, depth}
			if nodes = append(nodes, node); p.expanded[node.path] {
				walk(child, node.path+either(child.List, ".0.", "."), depth+1)
			}
		}
	}
	walk(p.w.Action.Input(), "", 0)
	return nodes
}

func (p *Pane) paramFields() (fields []field) {
	for _, node := range p.treeNodes() {
		f := field{shown: paint.Text(strings.Repeat("  ", node.depth)+"  ", paint.Dim), open: func() event.Msg { return p.insert(node) }}
		if node.Item().Kind() == jsontree.Object {
			f.shown = paint.Text(strings.Repeat("  ", node.depth)+either(p.expanded[node.path], "- ", "+ "), paint.Dim)
			f.toggle = keymap.Does(func() {
				if p.expanded == nil {
					p.expanded = map[string]bool{}
				}
				p.expanded[node.path] = !p.expanded[node.path]
			})
		}
		f.shown, f.note = paint.Join(f.shown, paint.Name(node.Name, node.Required)), paint.Text(node.TypeName(), paint.Dim)
		fields = append(fields, f)
	}
	return fields
}

func (p *Pane) drawTree(frame *screen.Frame, area screen.Rect) []paint.Line {
	nodes := p.treeNodes()
	switch {
	case p.w.Action == nil:
		return paint.Indent(paint.Spaces(1), paint.Wrap("The catalogue does not have this action, so it has no parameters to show. ctrl+o finds actions.", area.Width-1, paint.Dim))
	case len(nodes) == 0:
		return []paint.Line{paint.Text(" This action takes no parameters.", paint.Dim)}
	}
	var about []paint.Line
	if i := p.selected - firstTabRow; p.tab == paramsTab && i >= 0 && i < len(nodes) && area.Height > 4 {
		about = describeParam(nodes[i].Param, area.Width-1)
		about = paint.Indent(paint.Spaces(1), about[:min(len(about), area.Height/2)])
	}
	area.Height -= len(about)
	rows := p.drawFields(frame, p.paramFields(), paramsTab, area)
	return append(append(rows, make([]paint.Line, max(0, area.Height-len(rows)))...), about...)
}

func describeParam(param catalog.Param, width int) []paint.Line {
	head := param.TypeName() + either(param.Required, ", required", ", optional")
	doc, rows := param.Doc(), []paint.Line{paint.Text("─ ", paint.Border).Add(head, paint.Accent)}
	if doc.Example != "" {
		rows = append(rows, paint.Text("e.g. ", paint.Dim).Add(doc.Example, paint.String))
	}
	if doc.Description != "" {
		rows = append(rows, paint.Wrap(strings.Join(strings.Fields(text.Clip(doc.Description, 2000)), " "), width, paint.Dim)...)
	}
	return rows
}

// insert adds a parameter to the body, and puts the cursor in its value.
func (p *Pane) insert(node treeNode) event.Msg {
	d, err := params.Insert(p.w.Draft, node.path, node.Param)
	if err != nil {
		return event.Fail(err)
	}
	p.change("The body", func(s *work.State) { s.Draft = d })
	body := string(work.BodyText(d))
	if work.HasLines(d) {
		start := max(0, strings.Index("\n"+body, "\n"+node.path+"="), strings.Index("\n"+body, "\n"+node.path+"."))
		line, _, _ := strings.Cut(body[start:], "\n")
		return p.editBodyAt(start + len(line))
	} else if root, err := jsontree.Parse(d.Body); err == nil {
		return p.editBodyAt(valueEnd(body, root, node.path))
	}
	return nil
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
