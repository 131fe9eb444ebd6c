package history

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/model"
)

// located is a call's summary and where its records are.
type located struct {
	Summary
	call, result line
	named        bool
}

// scan visits calls, newest first, until visit returns false. Reading takes no
// lock: appends only add, and a rewrite swaps in a new file.
func scan(file *os.File, mentioning string, listing *Listing, visit func(located) bool) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	lines := backwards{file: file, offset: info.Size()}
	later := map[string]located{} // results and names whose call is further up
	for {
		l, err := lines.previous()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading %s: %w", file.Name(), err)
		}
		if len(bytes.TrimSpace(l.start)) == 0 || !bytes.Contains(l.start, []byte(mentioning)) {
			continue
		}
		h, state := parseHead(l.start, l.steppedOver)
		l.start = nil
		switch known := later[h.ID]; {
		case state == damaged:
			listing.Damaged++
		case state == newer:
			listing.Newer++
		case h.Kind == kindName && !known.named:
			known.Name, known.named = h.Name, true
			later[h.ID] = known
		case h.Kind == kindResult:
			h.Name = known.Name
			later[h.ID] = located{Summary: h.Summary, result: l, named: known.named}
		case h.Kind == kindCall:
			delete(later, h.ID)
			s := h.Summary
			s.Outcome, s.Status, s.Code, s.RequestID, s.Duration, s.Name = known.Outcome, known.Status, known.Code, known.RequestID, known.Duration, known.Name
			if s.Outcome == "" {
				s.Outcome = Unknown
			}
			if !visit(located{Summary: s, call: l, result: known.result}) {
				return nil
			}
		}
	}
}

// List returns up to limit calls, newest first; all of them if limit is 0. If
// keep is not nil, only the calls that it accepts count.
func (s *Store) List(limit int, keep func(Summary) bool) (Listing, error) {
	listing := Listing{Calls: []Summary{}}
	file, err := os.Open(s.path)
	if errors.Is(err, fs.ErrNotExist) {
		return listing, nil
	} else if err != nil {
		return listing, err
	}
	defer file.Close()
	err = scan(file, "", &listing, func(found located) bool {
		if keep == nil || keep(found.Summary) {
			listing.Calls = append(listing.Calls, found.Summary)
		}
		return limit == 0 || len(listing.Calls) < limit
	})
	return listing, err
}

// Get returns the call that ref names: an id, the start of one, a favourite's
// name, or "last". If its record is damaged, its Summary comes with the error.
func (s *Store) Get(ref string) (Entry, error) {
	notFound := model.Problemf("%w: %q", ErrNotFound, ref).WithHint("`tcsig history list` shows the ids")
	file, err := os.Open(s.path)
	if errors.Is(err, fs.ErrNotExist) || ref == "" {
		return Entry{}, notFound
	} else if err != nil {
		return Entry{}, err
	}
	defer file.Close()
	mentioning := "" // for a whole id, most lines need no parsing
	if len(ref) == idLength && strings.Trim(ref, "0123456789abcdef") == "" {
		mentioning = ref
	}
	var matches []located
	err = scan(file, mentioning, &Listing{}, func(found located) bool {
		if ref == "last" || found.ID == ref || found.Name == ref {
			matches = []located{found}
			return false
		}
		if strings.HasPrefix(found.ID, ref) {
			matches = append(matches, found)
		}
		return true
	})
	switch {
	case err != nil:
		return Entry{}, err
	case len(matches) == 0:
		return Entry{}, notFound
	case len(matches) > 1:
		return Entry{}, model.Problemf("%d calls have an id that starts with %q", len(matches), ref).WithHint("give more of the id")
	}
	return load(file, matches[0])
}

func load(file *os.File, found located) (Entry, error) {
	call, err := readRecord(file, found.call)
	if err != nil || call.Detail.Draft == nil {
		return Entry{Summary: found.Summary}, model.Problemf("the record of call %s is damaged", found.ID).WithHint("the other calls are unharmed; `tcsig history rm` removes it")
	}
	e := Entry{Summary: found.Summary, Draft: *call.Detail.Draft, Steps: call.Detail.Steps}
	e.Request = model.Request{Method: e.Method, URL: call.Detail.URL, Headers: call.Detail.Headers, Body: call.body()}
	if !e.Draft.IsFlat() {
		e.Draft.Body = e.Request.Body
	}
	if e.OmittedRequestBody = call.Detail.OmittedBody; e.OmittedRequestBody > 0 {
		e.Request.Body, e.Draft.Body = nil, []byte(redact.Placeholder)
	}
	if found.result.length == 0 {
		return e, nil
	}
	result, err := readRecord(file, found.result)
	e.Findings, e.OmittedResponseBody = result.Detail.Findings, result.Detail.OmittedBody
	if e.Timings, e.Error = result.Detail.Timings, result.Detail.Error; err != nil {
		e.Error = "the record of the response is damaged"
	} else if result.Status != 0 {
		e.Response = &model.Response{Status: result.Status, Headers: result.Detail.Headers, Body: result.body()}
	}
	return e, nil
}

func readRecord(file *os.File, l line) (r record, err error) {
	data := make([]byte, l.length)
	if _, err := file.ReadAt(data, l.offset); err != nil {
		return r, err
	}
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &r)
	return r, err
}
