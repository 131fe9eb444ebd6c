package diagnose

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"
)

// urlEncoder is how one language's library percent-encodes.
type urlEncoder struct {
	name string
	// keeps is the punctuation that it leaves alone, besides - _ and the dot.
	keeps       string
	plus, lower bool
}

var urlEncoders = [...]urlEncoder{
	{name: "RFC 3986", keeps: "~"},
	{name: "form encoding, with + for a space", keeps: "~", plus: true},
	{name: "JavaScript's encodeURIComponent", keeps: "~!*'()"},
	{name: "JavaScript's encodeURI", keeps: "~!*'();/?:@&=+$,#"},
	{name: "Python's quote", keeps: "~/"},
	{name: "PHP's urlencode", plus: true},
	{name: "Java's URLEncoder", keeps: "*", plus: true},
	{name: "Java's URLEncoder with %20 for a space", keeps: "*"},
	{name: ".NET's HttpUtility.UrlEncode", keeps: "!*()", plus: true, lower: true},
	{name: ".NET's WebUtility.UrlEncode", keeps: "!*()", plus: true},
	{name: "lower-case hex", keeps: "~", lower: true},
	{name: "lower-case hex with + for a space", keeps: "~", plus: true, lower: true},
}

func (e urlEncoder) encode(s string) string {
	digits := "0123456789ABCDEF"
	if e.lower {
		digits = "0123456789abcdef"
	}
	out := make([]byte, 0, len(s)+len(s)/4)
	for i := range len(s) {
		switch c := s[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z', '0' <= c && c <= '9', c == '-', c == '_', c == '.', strings.IndexByte(e.keeps, c) >= 0:
			out = append(out, c)
		case c == ' ' && e.plus:
			out = append(out, '+')
		default:
			out = append(out, '%', digits[c>>4], digits[c&15])
		}
	}
	return string(out)
}

// charset is a way in which the signed bytes of a text differ from those sent.
type charset struct {
	how     string
	convert func(sent string) string
}

// charsets returns those that can change s.
func charsets(s string) []charset {
	switch {
	case isASCII(s):
		return nil
	case !utf8.ValidString(s):
		return []charset{
			{"as UTF-8 but sent as GBK", fromGBK},
			{"as UTF-8 but sent as Latin-1", latin1ToUTF8},
		}
	}
	return []charset{
		{"as GBK, the default charset of Chinese Windows, but sent as UTF-8", func(s string) string {
			encoded, _ := simplifiedchinese.GB18030.NewEncoder().String(s)
			return encoded
		}},
		{"as ASCII, with ? for every other character", func(s string) string { return narrow(s, 0x7f) }},
		{"as Latin-1, with ? for what that lacks", func(s string) string { return narrow(s, 0xff) }},
		{`with only the low byte of each character, as Node's "binary" does`, func(s string) string { return narrow(s, 0xffff) }},
		{"encoded as UTF-8 twice", latin1ToUTF8},
	}
}

func fromGBK(s string) string {
	decoded, _ := simplifiedchinese.GB18030.NewDecoder().String(s) // bad bytes become U+FFFD
	return decoded
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// narrow writes one byte for each character, and ? for those above limit.
func narrow(s string, limit rune) string {
	out := make([]byte, 0, len(s))
	for _, r := range s {
		if r > limit {
			r = '?'
		}
		out = append(out, byte(r&0xff))
	}
	return string(out)
}

func latin1ToUTF8(s string) string {
	out := make([]byte, 0, 2*len(s))
	for i := range len(s) {
		out = utf8.AppendRune(out, rune(s[i]))
	}
	return string(out)
}

func utf16LE(s string) string {
	out := make([]byte, 0, 2*len(s))
	for _, unit := range utf16.Encode([]rune(s)) {
		out = binary.LittleEndian.AppendUint16(out, unit)
	}
	return string(out)
}
