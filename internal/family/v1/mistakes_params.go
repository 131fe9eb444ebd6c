package v1

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func (s *subject) paramMistakes() []mistake {
	return []mistake{
		{Code: report.CodeURLEncoding, Slot: "values", List: s.wrongWireEncodings, Fix: kinds.FixEncodeOnce},
		{Code: report.CodeParams, Slot: "values", List: s.wrongValues, Fix: "sign each value as plain UTF-8 text, and URL-encode it only for sending"},
		{Code: report.CodeParams, Slot: "presence", List: s.wrongParamSets, Fix: "sign exactly the parameters that are sent, all but Signature"},
		{Code: report.CodeParams, Slot: "names", List: s.wrongNames, Fix: "sign each name as it is sent; only the legacy API turns _ into a dot, and only in names"},
		{Code: report.CodeParamOrder, List: s.wrongOrders, Fix: "sort all the names by byte, as strcmp does: capitals first, and Ids.12 before Ids.2"},
	}
}

func setParam(name string) func(*attempt, string) {
	return func(a *attempt, value string) {
		a.In.Params = slices.Clone(a.In.Params)
		for i := range a.In.Params {
			if a.In.Params[i].Name == name {
				a.In.Params[i].Value = value
			}
		}
	}
}

func eachValue(change func(string) string) func(*attempt) {
	return func(a *attempt) {
		a.In.Params = slices.Clone(a.In.Params)
		for i, p := range a.In.Params {
			a.In.Params[i].Value = change(p.Value)
		}
	}
}

// signedName returns the name under which the service signs a parameter as sent.
func (s *subject) signedName(wire string) string {
	name := signing.Unescape(wire)
	if s.Claim.Scheme == model.Legacy {
		return strings.ReplaceAll(name, "_", ".")
	}
	return name
}

// fromWire reads the values anew from the text that was sent.
func (s *subject) fromWire(decode func(string) string) func(*attempt) {
	return func(a *attempt) {
		params := make([]model.Param, len(s.wire))
		for i, p := range s.wire {
			params[i] = model.Param{Name: s.signedName(p.Name), Value: decode(p.Value)}
			if at := slices.IndexFunc(a.In.Params, func(q model.Param) bool { return q.Name == "Timestamp" }); p.Name == "Timestamp" && at >= 0 {
				params[i] = a.In.Params[at] // it may have its own mistake already
			}
		}
		a.In.Params = kinds.SortedByName(params)
	}
}

func (s *subject) wrongWireEncodings(add *ways) {
	if len(s.wire) > 2000 {
		return
	}
	keepPlus := func(raw string) string { return signing.Unescape(strings.ReplaceAll(raw, "+", "%2B")) }
	add.Way(search.Common, "a value was sent URL-encoded twice", eachValue(signing.Unescape))
	add.Way(search.Rare, "a value was sent URL-encoded twice", eachValue(keepPlus))
	add.Way(search.Common, "a + in a value was sent without URL encoding, so the service reads it as a space", s.fromWire(keepPlus))
	for i, first := range s.wire[:min(len(s.wire), kinds.MaxEach)] {
		if !isCommonParam(first.Name) {
			splitValues(s, add, first, s.wire[i+1:min(len(s.wire), i+4)], keepPlus)
		}
	}
}

// splitValues guesses that the parameters after first are the rest of its value.
func splitValues(s *subject, add *ways, first model.Param, after []model.Param, decode func(string) string) {
	value := first.Value
	for n, tail := range after {
		if isCommonParam(tail.Name) {
			return
		}
		value += "&" + tail.Name + "=" + tail.Value
		for _, signed := range [...]string{decode(value), decode(strings.TrimSuffix(value, "=")), signing.Unescape(value)} {
			if !add.IsNew(first.Name + "=" + signed) {
				continue
			}
			t := search.Rare
			if n > 0 && !strings.Contains(first.Value, "=") { // only a URL is likely to hold several
				t = search.Alone
			}
			add.Way(t, "the value of "+report.Quoted(first.Name)+" has an & that was sent unencoded, so the service reads more parameters", func(a *attempt) {
				without(func(p model.Param) bool {
					return slices.ContainsFunc(after[:n+1], func(piece model.Param) bool { return p.Name == s.signedName(piece.Name) })
				})(a)
				setParam(s.signedName(first.Name))(a, signed)
			})
		}
	}
}

func (s *subject) wrongValues(add *ways) {
	for i, e := range kinds.URLEncoders {
		add.Way(search.Tier(min(i/2, 1)), "the values were URL-encoded before signing, by "+e.Name, eachValue(e.Encode))
	}
	if len(s.wire) <= 2000 {
		add.Way(search.Rare, "the values were signed as they stand in the URL, still encoded", s.fromWire(func(raw string) string { return raw }))
	}
	for i, c := range kinds.Charsets(s.in.RequestString()) {
		add.Way(search.Tier(min(i, 1)), "the values were signed "+c.How, eachValue(c.Convert))
	}
	add.Way(search.Rare, `the values were signed with \u escapes`, eachValue(unicodeEscapes))
	swap := func(message string, meanings map[string]string) {
		add.Way(search.Rare, message, eachValue(func(value string) string {
			if other, ok := meanings[value]; ok {
				return other
			}
			return value
		}))
	}
	swap("a boolean was signed in another letter case than it was sent in", map[string]string{"true": "True", "false": "False", "True": "true", "False": "false"})
	swap("a boolean was signed as PHP prints it", map[string]string{"true": "1", "false": ""})
	swap("a boolean was signed as a digit", map[string]string{"true": "1", "false": "0"})
	for _, word := range [...]string{"None", "null", "undefined"} {
		swap("an empty value was signed as "+report.Quoted(word), map[string]string{"": word})
	}
	add.Way(search.Rare, "the values were signed trimmed, but sent with blanks around them", eachValue(strings.TrimSpace))
	add.Way(search.Rare, "the values were signed in lower case", eachValue(strings.ToLower))
	add.Way(search.Rare, "spaces in values were signed as +", eachValue(func(value string) string { return strings.ReplaceAll(value, " ", "+") }))
	add.Way(search.Rare, "spaces in values were signed as %20", eachValue(func(value string) string { return strings.ReplaceAll(value, " ", "%20") }))
	add.Way(search.Rare, "_ was turned into a dot in values, not only in names", eachValue(func(value string) string { return strings.ReplaceAll(value, "_", ".") }))
	add.Values(search.Alone, newField("the Nonce", s.Claim.Nonce, setParam("Nonce")), "11886")
}

func isCommonParam(name string) bool {
	switch name {
	case "Action", "Version", "Region", "Language", "Nonce", "Timestamp", "SecretId", "SignatureMethod", "Token", "RequestClient":
		return true
	}
	return false
}

func without(drop func(model.Param) bool) func(*attempt) {
	return func(a *attempt) { a.In.Params = slices.DeleteFunc(slices.Clone(a.In.Params), drop) }
}

// unicodeEscapes writes what is not ASCII as JSON can.
func unicodeEscapes(value string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(value)) {
		if unit < utf8.RuneSelf {
			out = append(out, byte(unit))
		} else {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return string(out)
}
