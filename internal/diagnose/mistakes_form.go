package diagnose

import (
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func formMistakes() []mistake {
	const fixLines = "join the parts with single LF bytes and end without one; the canonical headers end with their own, which leaves a blank line"
	return []mistake{
		{code: codeCanonicalForm, only: tc3Family, slot: "digests", list: wrongDigests, fix: "write each SHA-256 as 64 lower-case hex digits and nothing else"},
		{code: codeCanonicalForm, only: tc3Family, slot: "lines", list: wrongLines, fix: fixLines},
		{code: codeCanonicalForm, only: tc3Family, slot: "string to sign", step: model.StepStringToSign, list: wrongStringsToSign,
			fix: "the string to sign is TC3-HMAC-SHA256, the timestamp, DATE/SERVICE/tc3_request and the hash, on four lines"},
		{code: codeCanonicalForm, only: tc3Family, slot: "line ends", list: wrongLineEnds, fix: fixLines},
		{code: codeCanonicalForm, only: v1Family, list: wrongV1Texts, fix: "join method, host, path, ? and the name=value&… pairs with nothing between or after them"},
	}
}

func wrongDigests(s *subject, add *ways) {
	fromRaw := func(encode func([]byte) string) func(string) string {
		return func(digits string) string {
			raw, _ := hex.DecodeString(digits)
			return encode(raw)
		}
	}
	for i, form := range [...]struct {
		how   string
		write func(string) string
	}{
		{"in upper-case hex", strings.ToUpper},
		{"in Base64", fromRaw(base64.StdEncoding.EncodeToString)},
		{"as raw bytes", fromRaw(func(raw []byte) string { return string(raw) })},
		{"without the leading zero of small bytes", dropByteZeros},
		{"without its leading zeros, as BigInteger prints it", func(digits string) string { return strings.TrimLeft(digits, "0") }},
		{"with dashes, as .NET's BitConverter prints it", dashed},
		{"with dashes, as .NET's BitConverter prints it", func(digits string) string { return strings.ToUpper(dashed(digits)) }},
		{"with the file name that sha256sum prints", func(digits string) string { return digits + "  -" }},
		{"with the prefix that openssl prints", func(digits string) string { return "(stdin)= " + digits }},
		{"with the prefix that openssl prints", func(digits string) string { return "SHA2-256(stdin)= " + digits }},
		{"hex-encoded twice", func(digits string) string { return hex.EncodeToString([]byte(digits)) }},
		{"hashed twice", func(digits string) string { return signing.HashHex([]byte(digits)) }},
	} {
		t, one := tier(min(i, 1)), tier(min((i+1)/2, 2))
		add.way(t, "both digests are written "+form.how, func(a *attempt) { a.payloadDigest, a.canonicalDigest = form.write, form.write })
		add.way(one, "the payload hash is written "+form.how, func(a *attempt) { a.payloadDigest = form.write })
		add.way(one, "the canonical request's hash is written "+form.how, func(a *attempt) { a.canonicalDigest = form.write }).step = model.StepStringToSign
	}
	add.way(rare, "the canonical request itself stands in the string to sign, not its hash", func(a *attempt) {
		a.hashCanonical = func(canonical string) string { return canonical }
	}).step = model.StepStringToSign
	if body := s.req.Body; len(body) <= 4<<10 {
		add.way(rare, "the body itself stands in the canonical request, not its hash", func(a *attempt) { a.tc3.PayloadHash = string(body) })
	}
}

func dashed(digits string) string {
	var pairs []string
	for pair := range slices.Chunk([]byte(digits), 2) {
		pairs = append(pairs, string(pair))
	}
	return strings.Join(pairs, "-")
}

func wrongLines(_ *subject, add *ways) {
	// Lines 0 to 2 are method, URI and query; the last three are the blank line,
	// the names and the hash.
	edit := func(t tier, message string, change func(lines []string, blank int) []string) {
		add.way(t, message, func(a *attempt) {
			chain(&a.editCanonical, func(canonical string) string {
				lines := strings.Split(canonical, "\n")
				return strings.Join(change(lines, len(lines)-3), "\n")
			})
		})
	}
	edit(common, "the blank line after the canonical headers is missing", func(l []string, blank int) []string { return slices.Delete(l, blank, blank+1) })
	edit(common, "the line of the query is missing; an empty query still has its line", func(l []string, _ int) []string { return slices.Delete(l, 2, 3) })
	edit(rare, "the empty lines of the canonical request are missing", func(l []string, _ int) []string {
		return slices.DeleteFunc(l, func(line string) bool { return line == "" })
	})
	edit(rare, "there is a second blank line after the canonical headers", func(l []string, blank int) []string { return slices.Insert(l, blank, "") })
	edit(rare, "there is a blank line too many before the canonical headers", func(l []string, _ int) []string { return slices.Insert(l, 3, "") })
	edit(rare, "the line of the URI is missing", func(l []string, _ int) []string { return slices.Delete(l, 1, 2) })
	edit(rare, "the line that lists the signed headers is missing", func(l []string, blank int) []string { return slices.Delete(l, blank+1, blank+2) })
	edit(rare, "the line of the payload hash is missing", func(l []string, _ int) []string { return l[:len(l)-1] })
	for _, joint := range [...]string{"", ";", ","} {
		edit(rare, "the canonical headers are joined by "+quoted(joint)+", not by newlines", func(l []string, blank int) []string {
			if blank <= 3 {
				return l
			}
			return slices.Concat(l[:3], []string{strings.Join(l[3:blank], joint)}, l[blank:])
		})
	}
	edit(alone, "the canonical request is all in lower case", func(l []string, _ int) []string { return []string{strings.ToLower(strings.Join(l, "\n"))} })
}

func replacing(old, with string) func(string) string {
	return func(s string) string { return strings.Replace(s, old, with, 1) }
}

func editToSign(add *ways, t tier, message string, change func(string) string) *variant {
	return add.way(t, message, func(a *attempt) { chain(&a.editToSign, change) })
}

func wrongStringsToSign(s *subject, add *ways) {
	for _, name := range [...]string{"HMAC-SHA256", "tc3-hmac-sha256", "AWS4-HMAC-SHA256", "TC3-HMAC-SHA256 ", "HmacSHA256", "TC3_HMAC_SHA256"} {
		editToSign(add, rare, "the string to sign names the algorithm as "+quoted(name), replacing("TC3-HMAC-SHA256", name))
	}
	editToSign(add, rare, "the string to sign lacks the algorithm's line", replacing("TC3-HMAC-SHA256\n", ""))
	editToSign(add, rare, "the scope in the string to sign lacks /tc3_request", replacing("/tc3_request", ""))
	editToSign(add, rare, "the scope in the string to sign starts with the SecretId", replacing("\n"+s.tc3.Date+"/", "\n"+s.claim.SecretID+"/"+s.tc3.Date+"/"))
	editToSign(add, rare, "the scope in the string to sign has the region, as AWS's has", replacing("\n"+s.tc3.Date+"/", "\n"+s.tc3.Date+"/"+s.claim.Region+"/"))
	editToSign(add, rare, "the string to sign lacks the scope's line", replacing(s.tc3.Scope()+"\n", ""))
}

func wrongLineEnds(_ *subject, add *ways) {
	between := func(joint string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, "\n", joint) }
	}
	for i, form := range [...]struct {
		how    string
		change func(string) string
	}{
		{"a newline at the end, as echo adds", func(s string) string { return s + "\n" }},
		{"CRLF line ends, as Windows' own newline gives", between("\r\n")},
		{`a backslash and an n for each newline, as single quotes or echo leave them`, between(`\n`)},
		{"no newlines at all", between("")},
		{"spaces for newlines", between(" ")},
		{"a newline at the start", func(s string) string { return "\n" + s }},
		{"a space before each newline", between(" \n")},
	} {
		t := tier(min(i/2, 1))
		add.way(t, "the canonical request has "+form.how, func(a *attempt) { chain(&a.editCanonical, form.change) })
		editToSign(add, max(t, tier(min(i, 1))), "the string to sign has "+form.how, form.change).step = model.StepStringToSign
		add.way(t, "the canonical request and the string to sign have "+form.how, func(a *attempt) {
			chain(&a.editCanonical, form.change)
			chain(&a.editToSign, form.change)
		})
		if i == 1 || i == 2 { // only the joins; the headers' own newlines came from elsewhere
			add.way(rare, "the parts of the canonical request are joined with "+form.how, func(a *attempt) {
				chain(&a.editCanonical, func(canonical string) string {
					lines := strings.SplitAfter(canonical, "\n")
					for n, line := range lines {
						if n < 3 || n >= len(lines)-3 {
							lines[n] = form.change(line)
						}
					}
					return strings.Join(lines, "")
				})
			})
		}
	}
}

func wrongV1Texts(s *subject, add *ways) {
	head := s.v1.Method + s.v1.Host + s.v1.Path
	editToSign(add, common, "the signed text lacks the ? before the parameters", replacing("?", ""))
	editToSign(add, common, "the signed text ends with an &", func(text string) string { return text + "&" })
	editToSign(add, common, "the signed text ends with a newline, as echo adds", func(text string) string { return text + "\n" })
	editToSign(add, rare, "the signed text ends with the zero byte of a C string", func(text string) string { return text + "\x00" })
	editToSign(add, rare, "the signed text has an & after the ?", replacing("?", "?&"))
	editToSign(add, rare, "the signed text has an & in place of the ?", replacing("?", "&"))
	editToSign(add, rare, "only the parameters were signed, without method, host and path", replacing(head+"?", ""))
	editToSign(add, rare, "the signed text has a space after the method", replacing(s.v1.Method, s.v1.Method+" "))
	editToSign(add, rare, "the parts of the signed text are on separate lines", replacing(head+"?", s.v1.Method+"\n"+s.v1.Host+"\n"+s.v1.Path+"\n"))
	editToSign(add, rare, "the pairs in the signed text are not joined by &", func(text string) string { return strings.ReplaceAll(text, "&", "") })
	editToSign(add, rare, "the signed text has &amp; for &", func(text string) string { return strings.ReplaceAll(text, "&", "&amp;") })
	editToSign(add, alone, "the signed text is all in lower case", strings.ToLower)
	editToSign(add, rare, "the whole signed text was URL-encoded", signing.Escape).code = codeParams
	editToSign(add, rare, "the request string was URL-encoded as a whole before signing", func(text string) string {
		before, after, _ := strings.Cut(text, "?")
		return before + "?" + signing.Escape(after)
	}).code = codeParams
}
