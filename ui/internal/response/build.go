package response

import (
	"bytes"
	"fmt"

	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/viewer"
)

// instantBuild is the size up to which indexing a body is faster than a frame.
const instantBuild = 64 << 10

// Rebuild makes the viewer anew: in the background, if the body is large.
func (p *Pane) Rebuild() event.Msg {
	response := p.w.Reply.Response
	if response == nil {
		return nil
	}
	p.generation++
	spec, generation := viewSpec{*response, p.mode, p.filter, p.w.Reveal, p.w.Profile.Keys.SecretKey, p.width}, p.generation
	if p.w.Reply.Failure() != nil && !p.filterIsNew {
		spec.filter = "" // it was written for a success, and would hide the error
	}
	build := func() event.Then {
		v, masked, err := spec.build()
		return func() event.Msg {
			if generation != p.generation {
				return nil
			}
			if err != nil {
				return event.Say(paint.Warn, "%s", err)
			}
			p.viewer, p.masked = v, masked
			if p.query != "" {
				p.viewer.Search(p.query)
			}
			return nil
		}
	}
	if len(response.Body) <= instantBuild {
		return build()()
	}
	return event.Background(build)
}

// viewSpec is everything that a viewer is built from.
type viewSpec struct {
	response  model.Response
	mode      mode
	filter    string
	reveal    bool
	secretKey string
	width     int
}

func (s viewSpec) build() (v *viewer.Viewer, masked bool, err error) {
	body, headers := s.response.Body, s.response.Headers
	if hide := redact.ForScreen(s.secretKey); !s.reveal {
		body, headers = hide.Bytes(body), hide.Headers(headers)
		masked = !bytes.Equal(body, s.response.Body)
	}
	switch {
	case s.mode == headersView:
		return viewer.NewText(string(bytes.TrimSpace([]byte(export.Headers(headers)))), s.width), false, nil
	case s.mode == rawView:
		return viewer.NewText(string(body), s.width), masked, nil
	case s.filter == "":
		return viewer.NewJSON(body, s.width), masked, nil
	}
	document, err := jsontree.Parse(body)
	if err != nil {
		return nil, false, fmt.Errorf("only JSON can be filtered: %w", err)
	}
	if document, err = reply.Contents(document).Filter(s.filter); err != nil {
		return nil, false, err
	}
	return viewer.NewJSON(document.JSON(), s.width), masked, nil
}
