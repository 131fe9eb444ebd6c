package history

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/signing"
)

// mentions reports whether a call has every word.
func mentions(file *os.File, found located, words []string) bool {
	missing := without(words, []byte(found.SearchText()))
	for _, l := range [...]line{found.call, found.result} {
		if len(missing) > 0 && l.length > 0 {
			r, _ := readRecord(file, l) // a damaged record mentions nothing
			missing = without(missing, []byte(r.Detail.URL+"\n"+r.Body))
		}
	}
	return len(missing) == 0
}

// without returns the words that text lacks.
func without(words []string, text []byte) []string {
	if len(words) == 0 {
		return nil
	}
	text = bytes.ToLower(text)
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.ContainsFunc(spellings(word), func(s string) bool { return bytes.Contains(text, []byte(strings.ToLower(s))) })
	})
}

// spellings returns word as it may stand in a text: as it is, in a JSON string
// with or without \u escapes, or in a URL or form.
func spellings(word string) []string {
	escaped := signing.Escape(word)
	return slices.Compact([]string{word, inJSON(word), inASCII(inJSON(word)), escaped, strings.ReplaceAll(escaped, "%20", "+")})
}

func inJSON(s string) string {
	quoted := jsontree.Quote(s)
	return quoted[1 : len(quoted)-1]
}

func inASCII(s string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		if unit <= unicode.MaxASCII {
			out = append(out, byte(unit))
		} else {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return string(out)
}

// A sieve rules out most calls from the bytes of their lines, with no decoding.
// It lets through every call that mentions the words, and a few more. A nil
// sieve lets all through.
type sieve struct {
	words  [][]needle
	buffer []byte
}

// marks has a bit for each word of a sieve that was seen.
type marks uint8

const maxSieved = 8

func sieveFor(words []string) *sieve {
	// These are said of calls without being stored.
	implied := strings.Join([]string{Summary{Outcome: NotSent}.Verdict(), Summary{Outcome: Refused}.Verdict(), Summary{}.Verdict()}, " ")
	s := &sieve{}
	for _, word := range strings.Fields(strings.ToLower(strings.Join(words, " "))) {
		hasForeignCase := strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII && unicode.SimpleFold(r) != r })
		if hasForeignCase || strings.Contains(implied, word) || len(s.words) == maxSieved {
			continue
		}
		var needles []needle
		for _, spelling := range spellings(word) {
			needles = append(needles, needle{text: []byte(strings.ToLower(inJSON(spelling)))})
		}
		s.words = append(s.words, needles)
	}
	if len(s.words) == 0 {
		return nil
	}
	return s
}

func (s *sieve) passes(seen marks) bool { return s == nil || int(seen) == 1<<len(s.words)-1 }

func (s *sieve) marksOf(file io.ReaderAt, l line) (seen marks) {
	if s == nil {
		return 0
	}
	if !l.steppedOver {
		return s.marksIn(l.start)
	}
	overlap := 0
	for _, n := range slices.Concat(s.words...) {
		overlap = max(overlap, len(n.text))
	}
	if len(s.buffer) == 0 {
		s.buffer = make([]byte, 4*blockSize+overlap)
	}
	section := io.NewSectionReader(file, l.offset, l.length)
	for at := int64(0); at < l.length && !s.passes(seen); at += 4 * blockSize {
		n, _ := section.ReadAt(s.buffer, at) // the last piece is short
		seen |= s.marksIn(s.buffer[:n])
	}
	return seen
}

func (s *sieve) marksIn(data []byte) (seen marks) {
	for bit, needles := range s.words {
		for i := range needles {
			if needles[i].in(data) {
				seen |= 1 << bit
				break
			}
		}
	}
	return seen
}
