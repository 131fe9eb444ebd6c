package cos

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func (s *subject) pairMistakes(set pairSet) []mistake {
	return []mistake{
		{Code: set.code, Slot: set.part + " values", List: set.wrongValues,
			Fix: "sign each value encoded once by RFC 3986, with capital hex digits, its case kept; send it so that it decodes to the same text"},
		{Code: set.code, Slot: set.part + " names", List: set.wrongNames, Fix: "encode each name, then lower-case it, and sign it as name=value even if the value is empty"},
		{Code: set.code, Slot: set.part + " presence", List: set.wrongPresence, Fix: fmt.Sprintf("sign exactly the names that %s has", set.list)},
		{Code: report.CodeParamOrder, Slot: set.part + " order", List: set.wrongOrders, Fix: "encode and lower-case the names, then sort them by byte"},
	}
}

func (set pairSet) wrongValues(add *ways) {
	try := func(t search.Tier, message string, change func(encoded string) string) *search.Variant[input] {
		return add.Way(t, fmt.Sprintf(message, set.part), set.each(func(p *model.Param) { p.Value = change(p.Value) }))
	}
	plain := func(change func(string) string) func(string) string {
		return func(encoded string) string { return signing.Escape(change(signing.Unescape(encoded))) }
	}
	if set.part == partParam {
		try(search.Common, "a %s value was sent URL-encoded twice", plain(decodeKeepingPlus)).Mend = mendQuery
		try(search.Common, "a + in a %s value was sent bare, so the service reads it as a space", plain(func(v string) string { return strings.ReplaceAll(v, " ", "+") })).Mend = mendQuery
	}
	try(search.Common, "%s values were signed without URL encoding", signing.Unescape)
	try(search.Common, "%s values were encoded twice for signing", signing.Escape)
	for i, e := range kinds.URLEncoders[1:] {
		add.Way(search.Tier(min(i/2, 1)), fmt.Sprintf("%s values were encoded by %s, not by RFC 3986 with capital hex", set.part, e.Name),
			set.each(func(p *model.Param) { p.Value = e.Encode(signing.Unescape(p.Value)) }))
	}
	try(search.Common, "%s values were signed in lower case; only the names are lower-cased", strings.ToLower)
	try(search.Common, "%s values were signed in lower case; only the names are lower-cased", plain(strings.ToLower))
	try(search.Rare, "%s values were signed in lower case and without URL encoding", func(v string) string { return strings.ToLower(signing.Unescape(v)) })
	for _, c := range kinds.Charsets(signing.Unescape(kinds.JoinParams(set.right, func(s string) string { return s }))) {
		add.Way(search.Rare, fmt.Sprintf("%s values were signed %s", set.part, c.How), set.each(func(p *model.Param) { p.Value = plain(c.Convert)(p.Value) }))
	}
	for _, word := range [...]string{"None", "null", "undefined", "true"} {
		try(search.Rare, "an empty %s value was signed as "+report.Quoted(word), func(v string) string { return cmp.Or(v, word) })
	}
	for _, p := range set.right[:min(len(set.right), kinds.MaxEach)] {
		if p.Name != "host" && p.Name != signing.COSToken {
			f := set.field(report.Quoted(p.Name), p.Name)
			add.Values(search.Alone, f, "", f.Right+" ", " "+f.Right, f.Right+"\n")
		}
	}
}

func (set pairSet) wrongNames(add *ways) {
	sent := set.spellings()
	try := func(t search.Tier, message string, change func(name string) string) {
		rename := set.each(func(p *model.Param) { p.Name = change(p.Name) })
		add.Way(t, fmt.Sprintf(message, set.part), rename)
		add.Way(t, fmt.Sprintf(message, set.part), func(a *attempt) {
			rename(a)
			set.edit(kinds.SortedByName)(a)
		})
	}
	try(search.Common, "%s names were signed with their capitals", func(name string) string { return signing.Escape(cmp.Or(sent[name], signing.Unescape(name))) })
	try(search.Rare, "%s names were signed without URL encoding", signing.Unescape)
	try(search.Rare, "%s names were lower-cased before they were encoded, not after", func(name string) string { return signing.Escape(strings.ToLower(signing.Unescape(name))) })
	if set.part == partHeader {
		try(search.Rare, "%s names were signed with their capitals", http.CanonicalHeaderKey)
		return
	}
	bare := strings.NewReplacer("=&", "&", "=\n", "\n")
	add.Way(search.Common, "a parameter with no value was signed without its =", func(a *attempt) { search.Chain(&a.EditCanonical, bare.Replace) })
}

func (set pairSet) wrongPresence(add *ways) {
	without := func(t search.Tier, message string, drop func(model.Param) bool) {
		add.Way(t, message, set.edit(func(pairs []model.Param) []model.Param { return slices.DeleteFunc(pairs, drop) }))
	}
	with := func(t search.Tier, message string, more ...model.Param) {
		add.Way(t, message, set.edit(func(pairs []model.Param) []model.Param {
			return kinds.SortedByName(append(pairs, signing.COSPairs(more)...))
		}))
	}
	for _, p := range set.right[:min(len(set.right), kinds.MaxEach)] {
		without(search.Rare, fmt.Sprintf("%s is in %s but was left out of the signed text", report.Quoted(p.Name), set.list), func(other model.Param) bool { return other.Name == p.Name })
	}
	without(search.Rare, fmt.Sprintf("the names in %s that have no value were left out of the signed text", set.list), func(p model.Param) bool { return p.Value == "" })
	if len(set.right) > 1 {
		without(search.Common, fmt.Sprintf("the names in %s were all left out of the signed text", set.list), func(model.Param) bool { return true })
	}
	var unlisted []model.Param
	for _, p := range set.sent[:min(len(set.sent), kinds.MaxEach)] {
		if name := signing.COSName(p.Name); !hasPair(set.right, name) {
			t := search.Alone
			if set.isUsual(name) {
				t, unlisted = search.Rare, append(unlisted, p)
			}
			with(t, fmt.Sprintf("%s was signed but is not in %s", report.Quoted(name), set.list), p)
		}
	}
	if len(unlisted) > 1 {
		with(search.Common, fmt.Sprintf("names were signed that are not in %s", set.list), unlisted...)
	}
}

func (set pairSet) wrongOrders(add *ways) {
	by := func(t search.Tier, message string, compare func(a, b model.Param) int) {
		add.Way(t, fmt.Sprintf(message, set.part), set.edit(func(pairs []model.Param) []model.Param { return kinds.SortedParams(pairs, compare) }))
	}
	sent, position := set.spellings(), map[string]int{}
	for i, p := range set.sent {
		position[signing.COSName(p.Name)] = i
	}
	by(search.Common, "the %ss were signed in the order in which they are sent, not sorted", func(a, b model.Param) int { return position[a.Name] - position[b.Name] })
	by(search.Common, "the %ss were sorted before their names were lower-cased", func(a, b model.Param) int { return strings.Compare(sent[a.Name], sent[b.Name]) })
	by(search.Rare, "the %ss were sorted as whole name=value pairs, not by name", func(a, b model.Param) int { return strings.Compare(a.Name+"=", b.Name+"=") })
	if len(set.right) > kinds.MaxPermuted {
		return
	}
	for order := range kinds.Permutations(set.right) {
		order := slices.Clone(order)
		rank := func(p model.Param) int {
			return slices.IndexFunc(order, func(other model.Param) bool { return other.Name == p.Name })
		}
		by(search.Tier(min(max(len(order)-2, 1), 2)), "the %ss were not signed in sorted order", func(a, b model.Param) int { return rank(a) - rank(b) })
	}
}
