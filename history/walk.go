package history

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

// located is a call's summary and where its records are.
type located struct {
	Summary
	call, result line
}

// sequel is what the lines further down say about a call.
type sequel struct {
	result line
	name   string
	named  bool
	marks  marks
}

// walk visits the calls that pass the sieve, newest first, until visit returns
// false. Reading takes no lock: appends only add, and a rewrite swaps in a new file.
func walk(file *os.File, only *sieve, listing *Listing, visit func(located) bool) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	lines := backwards{file: file, offset: info.Size()}
	later := map[string]sequel{}
	for {
		l, err := lines.previous()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading %s: %w", file.Name(), err)
		}
		kind, id, name := identify(l, listing)
		known := later[string(id)]
		known.marks |= only.marksOf(file, l)
		switch {
		case kind == kindName && !known.named:
			known.name, known.named = name, true
			later[string(id)] = known
		case kind == kindResult:
			known.result = line{offset: l.offset, length: l.length}
			later[string(id)] = known
		case kind == kindCall:
			delete(later, string(id))
			if !only.passes(known.marks) {
				continue
			}
			if found, ok := assemble(file, l, known, listing); ok && !visit(found) {
				return nil
			}
		}
	}
}

// identify decodes only a line that does not start as this package writes it.
// The kind is empty for a line to pass over.
func identify(l line, listing *Listing) (kind string, id []byte, name string) {
	const callStart, resultStart = `{"v":1,"kind":"call","id":"`, `{"v":1,"kind":"result","id":"`
	for _, usual := range [...][2]string{{kindCall, callStart}, {kindResult, resultStart}} {
		at := len(usual[1])
		if l.intact && len(l.start) > at+idLength && string(l.start[:at]) == usual[1] && l.start[at+idLength] == '"' {
			return usual[0], l.start[at : at+idLength], ""
		}
	}
	if len(bytes.TrimSpace(l.start)) == 0 {
		return "", nil, ""
	}
	h, _ := listing.readHead(l.start, l.intact)
	return h.Kind, []byte(h.ID), h.Name
}

// readHead counts a line that cannot be read, and returns the zero head for it.
func (listing *Listing) readHead(start []byte, complete bool) (head, bool) {
	switch h, state := parseHead(start, complete); state {
	case current:
		return h, true
	case newer:
		listing.Newer++
	default:
		listing.Damaged++
	}
	return head{}, false
}

func assemble(file io.ReaderAt, call line, known sequel, listing *Listing) (located, bool) {
	h, ok := listing.readHead(call.start, call.intact)
	var result head
	if l := known.result; ok && l.length > 0 {
		start := make([]byte, min(l.length, maxHead))
		_, _ = file.ReadAt(start, l.offset)                                  // what cannot be read is damaged
		if !bytes.Contains(start, []byte(detailKey)) && l.length > maxHead { // another tool's layout
			start = make([]byte, l.length)
			_, _ = file.ReadAt(start, l.offset)
		}
		result, _ = listing.readHead(start, int64(len(start)) < l.length)
	}
	s := h.Summary
	s.Outcome, s.Status, s.Code, s.RequestID, s.Duration = cmp.Or(result.Outcome, Unknown), result.Status, result.Code, result.RequestID, result.Duration
	s.Name, call.start = known.name, nil
	return located{Summary: s, call: call, result: known.result}, ok
}
