package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/text"
)

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (a *app) hasColour() bool {
	return isTerminal(a.stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// print writes text for people to read, which is made safe wherever it goes.
func (a *app) print(s string) error {
	_, err := io.WriteString(a.stdout, text.Safe(s))
	return err
}

func (a *app) printJSON(value any) error {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := a.stdout.Write(text.SafeJSON(out.Bytes()))
	return err
}

// printReply writes a body byte for byte, unless it goes to a terminal or the
// flags ask for a part or a table of it.
func (a *app) printReply(body []byte, c *callFlags) error {
	reshape := c.filter != "" || c.output == "table"
	if !reshape && !isTerminal(a.stdout) {
		_, err := a.stdout.Write(body)
		return err
	}
	if err := jsontree.Check(body); err != nil {
		if reshape {
			a.warn("the reply is printed whole, since it is not JSON: " + err.Error())
			return a.printReply(body, &callFlags{})
		}
		return a.print(forTerminal(string(body)))
	}
	if !reshape {
		return a.printIndented(body)
	}
	document, _ := jsontree.Parse(body)
	shown := reply.Contents(document)
	if c.filter != "" {
		var err error
		if shown, err = shown.Filter(c.filter); err != nil {
			// The call has been made, so its reply must not be lost.
			_ = a.printReply(body, &callFlags{})
			return err
		}
	}
	if c.output == "table" {
		return a.print(tables(shown))
	}
	return a.printIndented(shown.JSON())
}

func (a *app) printIndented(document []byte) error {
	document = slices.Clip(text.SafeJSON(document))
	var paint func(out, token []byte) []byte
	if a.hasColour() {
		paint = func(out, token []byte) []byte {
			colour := map[jsontree.Kind]string{jsontree.String: "32", jsontree.Number: "33", jsontree.Boolean: "35", jsontree.Null: "35"}[jsontree.KindOf(token[0])]
			if after := token[len(token):cap(token)]; bytes.HasPrefix(bytes.TrimLeft(after, " \t\r\n"), []byte(":")) {
				colour = "36"
			}
			return append(append(append(out, "\x1b["+colour+"m"...), token...), "\x1b[m"...)
		}
	}
	if err := jsontree.Pretty.Write(a.stdout, document, paint); err != nil {
		return err
	}
	return a.print("\n")
}

// table lines cells up by their width on screen, which for Chinese text is not
// their length.
type table [][]string

func (t *table) add(cells ...string) {
	for i, cell := range cells {
		cells[i] = text.Line(cell)
	}
	*t = append(*t, cells)
}

func (t table) String() string {
	const maxPadded = 80 // one long cell does not push its whole column apart
	var widths []int
	for _, row := range t {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(ansi.StringWidth(cell), maxPadded))
		}
	}
	var out strings.Builder
	for _, row := range t {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", max(0, widths[i]-ansi.StringWidth(cell))+2))
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return out.String()
}

// tables shows a list as one table, and an object as its plain members followed
// by a table for each of its lists.
func tables(n *jsontree.Node) string {
	if n.Kind == jsontree.Array {
		return listTable(n).String()
	}
	if n.Kind != jsontree.Object {
		return text.Line(n.Text()) + "\n"
	}
	var plain table
	var lists []string
	for _, member := range n.Children {
		if member.Kind >= jsontree.Array && len(member.Children) > 0 {
			lists = append(lists, text.Line(member.Key)+":\n"+tables(member))
		} else {
			plain.add(member.Key, member.Text())
		}
	}
	if len(plain) > 0 {
		lists = slices.Insert(lists, 0, plain.String())
	}
	return strings.Join(lists, "\n")
}

func listTable(list *jsontree.Node) (t table) {
	var columns []string
	position := map[string]int{}
	for _, item := range list.Children {
		for _, member := range item.Children {
			if _, known := position[member.Key]; item.Kind == jsontree.Object && !known {
				position[member.Key], columns = len(columns), append(columns, member.Key)
			}
		}
	}
	if len(columns) > 0 {
		t.add(columns...)
	}
	for _, item := range list.Children {
		var row []string
		switch item.Kind {
		case jsontree.Object:
			row = make([]string, len(columns))
			for _, member := range item.Children {
				row[position[member.Key]] = member.Text()
			}
		case jsontree.Array:
			for _, cell := range item.Children {
				row = append(row, cell.Text())
			}
		default:
			row = []string{item.Text()}
		}
		t.add(row...)
	}
	return t
}
