package tc3

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"slices"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/signing"
)

func (s *subject) keyMistakes() []mistake {
	return []mistake{
		kinds.Keys[input](s.Subject),
		{Code: report.CodeDerivation, Slot: "prefix", Affects: search.TheKey, List: s.wrongPrefixes, Fix: `start the chain with the key "TC3" + SecretKey`},
		{Code: report.CodeDerivation, Affects: search.TheKey, List: s.wrongChains, Fix: kinds.FixMAC},
		{Code: report.CodeDerivation, Slot: report.CodeDerivation, Affects: search.TheKey, List: s.brokenChains,
			Fix: `take four HMACs, each keyed with the raw result of the last: of the date, the service, "tc3_request" and the string to sign`},
		kinds.PlainHashes[input](s.Subject),
	}
}

func (s *subject) wrongPrefixes(add *ways) {
	try := func(t search.Tier, message, before, after string) *search.Variant[input] {
		return add.AroundMAC(t, message, func(step int, key, message []byte, next search.MACFunc) []byte {
			if step == 0 {
				key = slices.Concat([]byte(before), bytes.TrimPrefix(key, []byte("TC3")), []byte(after))
			}
			return next(step, key, message)
		})
	}
	try(search.Common, `the key chain starts without the prefix "TC3"`, "", "").Improvised = true
	for _, prefix := range [...]string{"tc3", "AWS4", "TC3TC3", "TC3 ", "TC3-", "TC3_", "TC3+", "TC3-HMAC-SHA256"} {
		try(search.Rare, "the key chain starts with the prefix "+report.Quoted(prefix), prefix, "")
	}
	try(search.Rare, `"TC3" is put after the key, not before it`, "", "TC3")
}

func (s *subject) wrongChains(add *ways) {
	kinds.SwappedMACs(s.Subject, add)
	passedAs := func(t search.Tier, how string, change func([]byte) []byte) *search.Variant[input] {
		return kinds.InMACs(s.Subject, add, t, "an HMAC's result is passed on "+how, 1, func(key, message []byte) ([]byte, []byte) { return change(key), message })
	}
	passedAs(search.Common, "as hex text, not as raw bytes", func(key []byte) []byte { return hex.AppendEncode(nil, key) }).Improvised = true
	passedAs(search.Rare, "as upper-case hex text, not as raw bytes", func(key []byte) []byte { return bytes.ToUpper(hex.AppendEncode(nil, key)) })
	passedAs(search.Rare, "as Base64 text, not as raw bytes", func(key []byte) []byte { return base64.StdEncoding.AppendEncode(nil, key) })
	passedAs(search.Common, "cut at its first zero byte, as by strlen, so only some days fail", func(key []byte) []byte {
		before, _, _ := bytes.Cut(key, []byte{0})
		return before
	})
	passedAs(search.Rare, "through a shell variable, which loses zero bytes", func(key []byte) []byte {
		return bytes.TrimRight(bytes.ReplaceAll(key, []byte{0}, nil), "\n")
	})
	passedAs(search.Rare, "as a Latin-1 string that is then encoded as UTF-8", func(key []byte) []byte { return []byte(kinds.Latin1ToUTF8(string(key))) })
	passedAs(search.Rare, "as a UTF-8 string, which destroys most of its bytes", kinds.LossyUTF8)
	kinds.InMACs(s.Subject, add, search.Rare, "each HMAC's message has a newline after it, as from echo", 0, func(key, message []byte) ([]byte, []byte) {
		return key, slices.Concat(message, []byte("\n"))
	})
	echo := func(s string) string { return s + "\n" }
	if len(s.Req.Body) <= smallBody {
		echoed := signing.HashHex([]byte(echo(string(s.Req.Body))))
		for _, first := range [...]int{0, search.FinalStep} {
			v := add.Way(search.Rare, "every text was passed through echo, which adds a newline; use printf %s", func(a *attempt) {
				a.In.PayloadHash, a.MAC = echoed, func(step int, key, message []byte) []byte {
					if step >= first {
						message = []byte(echo(string(message)))
					}
					return search.HMAC(s.Signature.Hash, key, message)
				}
				search.Chain(&a.EditCanonical, echo)
			})
			v.Code, v.Affects, v.Fix = report.CodeCanonicalForm, search.TheText|search.TheKey, "hash and sign each text without a final newline"
		}
	}
}
