package v1

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/signing"
)

const fixText = "join method, host, path, ? and the name=value&… pairs with nothing between or after them"

func (s *subject) formMistakes() []mistake {
	return []mistake{{Code: report.CodeCanonicalForm, List: s.wrongTexts, Fix: fixText}}
}

// inventedInputs are the texts of a client that was written without the documents.
func (s *subject) inventedInputs() []search.Input[input] {
	return kinds.InventedStringsToSign[input](kinds.Invention{
		Slots: [][]kinds.Piece{
			kinds.One("method", s.in.Method), kinds.One("host", s.in.Host), kinds.One("path", s.in.Path), kinds.One("SecretId", s.Claim.SecretID),
			kinds.One("action", s.Claim.Action), kinds.One("timestamp", s.Claim.Timestamp), kinds.One("Nonce", s.Claim.Nonce),
			slices.Concat(kinds.One("sorted parameters", s.in.RequestString()), kinds.One("sorted parameters, URL-encoded", signing.EncodeParams(s.in.Params))),
		},
		Joints: []string{"\n", "", "&", ":", "|", " "}, Shuffled: 3, Ordered: 5,
	}, fixText)
}

func (s *subject) wrongTexts(add *ways) {
	head := s.in.Method + s.in.Host + s.in.Path
	add.EditToSign(search.Common, "the signed text lacks the ? before the parameters", kinds.Replacing("?", ""))
	add.EditToSign(search.Common, "the signed text ends with an &", func(text string) string { return text + "&" })
	add.EditToSign(search.Common, "the signed text ends with a newline, as echo adds", func(text string) string { return text + "\n" })
	add.EditToSign(search.Rare, "the signed text ends with the zero byte of a C string", func(text string) string { return text + "\x00" })
	add.EditToSign(search.Rare, "the signed text has an & after the ?", kinds.Replacing("?", "?&"))
	add.EditToSign(search.Rare, "the signed text has an & in place of the ?", kinds.Replacing("?", "&"))
	add.EditToSign(search.Rare, "only the parameters were signed, without method, host and path", kinds.Replacing(head+"?", ""))
	add.EditToSign(search.Rare, "the signed text has a space after the method", kinds.Replacing(s.in.Method, s.in.Method+" "))
	add.EditToSign(search.Rare, "the parts of the signed text are on separate lines", kinds.Replacing(head+"?", s.in.Method+"\n"+s.in.Host+"\n"+s.in.Path+"\n"))
	add.EditToSign(search.Rare, "the pairs in the signed text are not joined by &", func(text string) string { return strings.ReplaceAll(text, "&", "") })
	add.EditToSign(search.Rare, "the signed text has &amp; for &", func(text string) string { return strings.ReplaceAll(text, "&", "&amp;") })
	add.EditToSign(search.Alone, "the signed text is all in lower case", strings.ToLower)
	add.EditToSign(search.Rare, "the whole signed text was URL-encoded", signing.Escape).Code = report.CodeParams
	encoded := func(joint string) func(string) string {
		return func(text string) string {
			before, after, _ := strings.Cut(text, "?")
			return before + joint + signing.Escape(after)
		}
	}
	add.EditToSign(search.Rare, "the request string was URL-encoded as a whole before signing", encoded("?")).Code = report.CodeParams
	const alibaba = "the signed text follows Alibaba Cloud's rules: an & before the request string, which is URL-encoded as a whole"
	add.EditToSign(search.Rare, alibaba, encoded("&"))
	add.EditToSign(search.Rare, alibaba, func(text string) string { return strings.Replace(encoded("&")(text), s.in.Path+"&", "&", 1) })
	add.EditToSign(search.Rare, alibaba, func(text string) string { return strings.Replace(encoded("&")(text), head, s.in.Method+"&%2F", 1) })
	add.EditToSign(search.Rare, "the signed text was hashed before it was signed", func(text string) string { return signing.HashHex([]byte(text)) }).Show = kinds.ShowNothing
}
