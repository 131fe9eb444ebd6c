package diagnose

import (
	"bytes"
	"crypto/md5"  //nolint:gosec // a mistake that clients make
	"crypto/sha1" //nolint:gosec // likewise
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// smallBody is the size up to which every guess is made. Above it each guess
// costs a hash of megabytes, so only the likely ones are.
const smallBody = 64 << 10

func bodyMistakes() []mistake {
	return []mistake{{code: codeBody, only: tc3Family, list: wrongBodies,
		fix: "serialise the body once, to UTF-8 bytes; hash those bytes and send the same bytes"}}
}

// bodyGuesses adds variants that hashed other bytes than were sent.
type bodyGuesses struct {
	*ways
	sent    []byte
	small   bool
	scratch []byte
}

// guess keeps only the hash. The bytes are built again if they must be shown.
func (g *bodyGuesses) guess(t tier, message string, build func(out []byte) []byte) *variant {
	if !g.small && t != common {
		return nil
	}
	if g.scratch = build(g.scratch[:0]); bytes.Equal(g.scratch, g.sent) && len(g.seen) > 1 {
		return nil
	}
	hash := signing.HashHex(g.scratch)
	if !g.isNew(hash) {
		return nil
	}
	v := g.way(t, message, func(a *attempt) { a.tc3.PayloadHash = hash })
	v.show = func() (string, string) { return string(build(nil)), string(g.sent) }
	return v
}

func (g *bodyGuesses) literal(t tier, message string, bodies ...string) {
	small := g.small
	g.small = true // these cost the same whatever was sent
	for _, body := range bodies {
		g.guess(t, message, func(out []byte) []byte { return append(out, body...) })
	}
	g.small = small
}

func (g *bodyGuesses) derived(t tier, message string, change func(sent []byte) []byte) {
	g.guess(t, message, func(out []byte) []byte { return append(out, change(g.sent)...) })
}

func wrongBodies(s *subject, add *ways) {
	g := &bodyGuesses{ways: add, sent: s.req.Body, small: len(s.req.Body) <= smallBody}
	add.isNew(s.tc3.PayloadHash)
	unsignedPayloads(s, g)
	g.literal(common, "an empty body was hashed", "")
	g.literal(common, "{} was hashed in place of the body", "{}")
	g.literal(rare, "what a language prints for an empty or unserialised value was hashed in place of the body",
		"[]", "null", "undefined", "None", `""`, "[object Object]", "Array")
	sampleBodies(g)
	if s.opts.Quick && !g.small {
		return
	}
	for _, other := range s.alternatives {
		if v := g.guess(common, "", func(out []byte) []byte { return append(out, other.Body...) }); v != nil {
			v.note = alternativeNote(other)
		}
	}
	changedText(g)
	if query := model.SplitURL(s.req.URL).Query; len(g.sent) == 0 && query != "" && len(query) <= smallBody {
		queryAsBody(g, query)
	}
	if jsontree.Check(g.sent) == nil {
		reserialised(g)
	} else if g.small {
		notSentAsJSON(g)
	}
}

func unsignedPayloads(s *subject, g *bodyGuesses) {
	const word = "UNSIGNED-PAYLOAD"
	declared := s.req.Headers.Get("X-TC-Content-SHA256") == word
	if declared || s.req.Method == "GET" {
		message := "the body was hashed, but a GET always signs the hash of an empty one"
		if declared {
			message = "the body was hashed, but X-TC-Content-SHA256 asks for the hash of the word " + word
		}
		g.derived(common, message, func(sent []byte) []byte { return sent })
	}
	g.literal(rare, "the word "+word+" was hashed, but the header X-TC-Content-SHA256 does not say so", word)
	inLine := func(message, line string) { g.way(rare, message, func(a *attempt) { a.tc3.PayloadHash = line }) }
	inLine("the word "+word+" itself stands in the canonical request, where a SHA-256 belongs", word)
	inLine("the canonical request has no payload hash; even an empty body has one", "")
	if g.small {
		md5Sum, sha1Sum := md5.Sum(g.sent), sha1.Sum(g.sent) //nolint:gosec // see the imports
		inLine("the body was hashed with MD5, not SHA-256", hex.EncodeToString(md5Sum[:]))
		inLine("the body was hashed with SHA-1, not SHA-256", hex.EncodeToString(sha1Sum[:]))
	}
}

func sampleBodies(g *bodyGuesses) {
	const message = "the body of the documents' example was hashed, not the one that was sent"
	for i, name := range [...]string{`\u672a\u547d\u540d`, "unnamed", "未命名"} {
		for j, filter := range [...]string{`"Values": ["` + name + `"], "Name": "instance-name"`, `"Name": "instance-name", "Values": ["` + name + `"]`} {
			body := `{"Limit": 1, "Filters": [{` + filter + `}]}`
			g.literal(tier(min(i/2+j, 1)), message, body)
			g.literal(alone, message, strings.ReplaceAll(body, " ", ""))
		}
	}
}

// changedText guesses at line ends, charsets and other damage to any body.
func changedText(g *bodyGuesses) {
	around := func(t tier, message, before, after string) {
		g.guess(t, message, func(out []byte) []byte { return append(append(append(out, before...), g.sent...), after...) })
	}
	replaced := func(t tier, message string, pairs ...string) {
		if bytes.Contains(g.sent, []byte(pairs[len(pairs)-2])) {
			g.derived(t, message, func(sent []byte) []byte { return []byte(strings.NewReplacer(pairs...).Replace(string(sent))) })
		}
	}
	around(common, "the body was hashed with a final newline that was not sent, as echo adds", "", "\n")
	around(rare, "the body was hashed with a final CRLF that was not sent", "", "\r\n")
	around(rare, "the body was hashed with a byte-order mark that was not sent", "\ufeff", "")
	around(alone, "the body was hashed with the zero byte that ends a C string", "", "\x00")
	around(alone, "the body was hashed with a final blank", "", " ")
	around(alone, "the body was hashed with the shell's quotes around it", "'", "'")
	around(alone, "the body was hashed in Python's b'…' notation", "b'", "'")
	g.derived(common, "the body was sent with a line end or blanks around it that were not hashed", bytes.TrimSpace)
	g.derived(rare, "the body was sent with a byte-order mark that was not hashed", func(sent []byte) []byte { return bytes.TrimPrefix(sent, []byte("\ufeff")) })
	g.derived(rare, "the body was sent with a zero byte that was not hashed", func(sent []byte) []byte { return bytes.SplitN(sent, []byte{0}, 2)[0] })
	g.derived(rare, "the body was sent with the shell's quotes around it", func(sent []byte) []byte { return bytes.Trim(sent, "'") })
	replaced(common, "the body was hashed with LF line ends but sent with CRLF", "\r\n", "\n")
	replaced(common, "the body was hashed with CRLF line ends but sent with LF", "\r\n", "\r\n", "\n", "\r\n")
	replaced(rare, "the body was hashed without its line breaks", "\r", "", "\n", "")
	replaced(rare, "the body was hashed without its double quotes, which a shell removed", `"`, "")
	replaced(rare, "the body was hashed with its quotes still escaped", `"`, `\"`)
	replaced(rare, "the body was hashed with its spaces removed, those inside strings too", " ", "")
	g.derived(rare, "the body was hashed in lower case", bytes.ToLower)
	g.derived(rare, "the body was hashed as UTF-16, .NET's Encoding.Unicode", func(sent []byte) []byte { return []byte(utf16LE(string(sent))) })
	g.derived(rare, "only as many bytes were hashed as the body has characters", func(sent []byte) []byte { return sent[:utf8.RuneCount(sent)] })
	g.derived(rare, "the body was hashed URL-encoded", func(sent []byte) []byte { return []byte(signing.Escape(string(sent))) })
	g.derived(rare, "the body was hashed before it was URL-encoded", func(sent []byte) []byte { return []byte(signing.Unescape(string(sent))) })
	g.derived(rare, "the body was serialised a second time for hashing, as a JSON string", func(sent []byte) []byte { return []byte(jsontree.Quote(string(sent))) })
	if bytes.HasPrefix(g.sent, []byte(`"`)) {
		g.derived(common, "the body was serialised a second time for sending, as a JSON string", func(sent []byte) []byte { return []byte(jsontree.Unquote(string(sent))) })
	}
	for i, c := range charsets(string(g.sent)) {
		g.derived(tier(min(i, 1)), "the body was hashed "+c.how, func(sent []byte) []byte { return []byte(c.convert(string(sent))) })
	}
}
