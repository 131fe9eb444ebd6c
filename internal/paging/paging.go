// Package paging walks Offset/Limit and NextToken results and joins their pages.
package paging

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Pager joins pages into the first one's document.
type Pager struct {
	// Items counts what has been gathered, and Total is the service's count, or -1.
	Items, Total int
	// Stopped says why paging ended before the service said that it was done.
	Stopped string

	action       *catalog.Action
	offset, size int
	byOffset     bool
	byToken      bool
	document     *jsontree.Node
	lists        [][]string // the paths of the lists that grow
	seen         map[string]bool
}

// New returns a Pager that starts at the page that d asks for.
func New(d model.Draft, action *catalog.Action) *Pager {
	p := &Pager{action: action, Total: -1, seen: map[string]bool{}}
	given := map[string]string{}
	flat, _ := signing.FlatParams(d) // a body that is no object has no paging parameters
	for _, param := range append(signing.DecodeParams(d.Query), flat...) {
		given[param.Name] = param.Value
	}
	p.offset, _ = strconv.Atoi(given["Offset"])
	p.size, _ = strconv.Atoi(given["Limit"])
	p.byOffset = action == nil || action.Input().Child("Offset").Type != "" || given["Offset"] != ""
	if token := given["NextToken"]; token != "" {
		p.seen["token "+token] = true
	}
	return p
}

// Add takes a page. It returns the parameter that asks for the next one, or
// false if there is no more.
func (p *Pager) Add(page *jsontree.Node) (next params.Arg, more bool) {
	contents := reply.Contents(page)
	if len(p.lists) == 0 {
		p.lists = findLists(contents)
	}
	count, fingerprint := 0, ""
	for _, path := range p.lists {
		if list := contents.Get(path...); list != nil {
			count, fingerprint = max(count, len(list.Children)), fingerprint+signing.HashHex(list.JSON())
		}
	}
	if count > 0 && p.seen[fingerprint] {
		p.Stopped = "the service sent the same page again"
		return next, false
	}
	p.seen[fingerprint] = true
	p.join(page)
	p.Items, p.offset = p.Items+count, p.offset+count
	for _, name := range [...]string{"TotalCount", "Total", "TotalNum"} {
		if total, err := strconv.Atoi(p.beside(contents, name).Text()); err == nil {
			p.Total = total
			break
		}
	}
	token := p.beside(contents, "NextToken")
	switch p.byToken = p.byToken || token.Text() != ""; {
	case token.Text() != "" && p.seen["token "+token.Text()]:
		p.Stopped = "the service sent the same NextToken again"
	case token.Text() != "":
		p.seen["token "+token.Text()] = true
		return params.Arg{Name: "NextToken", Syntax: params.JSON, Values: []string{token.Raw}}, true
	case p.byToken || count == 0 || p.Total >= 0 && p.offset >= p.Total || p.Total < 0 && count < p.size:
	case !p.byOffset && p.Total > p.offset:
		p.Stopped = "this action pages neither by Offset nor by NextToken"
	case p.byOffset:
		next = params.Arg{Name: "Offset", Syntax: params.JSON, Values: []string{strconv.Itoa(p.offset)}}
		if p.action.Input().Child("Offset").Kind() == jsontree.String {
			next.Syntax = params.Text
		}
		return next, true
	}
	return next, false
}

// Document returns the pages so far as one reply.
func (p *Pager) Document() *jsontree.Node { return p.document }

func (p *Pager) join(page *jsontree.Node) {
	if p.Items == 0 {
		p.document = page
		return
	}
	all, contents := reply.Contents(p.document), reply.Contents(page)
	for _, path := range p.lists {
		if list := contents.Get(path...); list != nil {
			all.Get(path...).Children = append(all.Get(path...).Children, list.Children...)
		}
	}
	if token := p.beside(all, "NextToken"); token != nil {
		last := cmp.Or(p.beside(contents, "NextToken"), &jsontree.Node{})
		token.Kind, token.Raw = last.Kind, last.Raw
	}
}

// beside finds a member at the top, or in the object that holds the lists.
func (p *Pager) beside(contents *jsontree.Node, name string) *jsontree.Node {
	if len(p.lists) == 0 || contents.Get(name) != nil {
		return contents.Get(name)
	}
	return contents.Get(p.lists[0][:len(p.lists[0])-1]...).Get(name)
}

// findLists returns the longest lists at the top of a reply or, failing those,
// one level down. Lists of the same length are taken to run in parallel.
func findLists(contents *jsontree.Node) (paths [][]string) {
	longest := 1
	consider := func(list *jsontree.Node, path ...string) {
		if list.Kind != jsontree.Array || len(list.Children) < longest {
			return
		}
		if len(list.Children) > longest {
			longest, paths = len(list.Children), nil
		}
		paths = append(paths, slices.Clone(path))
	}
	if contents.Kind != jsontree.Object {
		return nil
	}
	for _, member := range contents.Children {
		consider(member, member.Key)
	}
	if len(paths) > 0 {
		return paths
	}
	for _, member := range contents.Children {
		for _, inner := range member.Children {
			consider(inner, member.Key, inner.Key)
		}
	}
	return paths
}
