package ui

import (
	"bytes"
	"fmt"
	"time"

	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/viewer"
)

type responseView int

const (
	formattedView responseView = iota
	rawView
	headersView
	viewCount
)

type responsePane struct {
	result session.Result
	// origin says where a response is from, if not from a call just made.
	origin string
	mode   responseView
	filter string
	query  string
	viewer *viewer.Viewer
	// masked: the view hides secrets that the body has.
	masked bool
	// skew is how far the server's clock was ahead of a timestamp that it refused.
	skew time.Duration
	// generation tells the latest build of the viewer from those that it overtook.
	generation int
}

func (r *responsePane) isEmpty(a *app) bool {
	return r.result.Response == nil && r.result.Err == nil && a.flight == nil
}

func (r *responsePane) show(a *app, result session.Result, origin string) {
	*r = responsePane{result: result, origin: origin, mode: r.mode, generation: r.generation + 1}
	r.rebuild(a)
}

// showResponse shows the response that goes with a loaded request, unless a call is under way.
func (a *app) showResponse(result session.Result, origin string) {
	if a.flight == nil {
		a.response.show(a, result, origin)
	}
}

func viewerWidth(a *app) int { return max(a.width, minWidth) - 2*paint.Padding - viewer.Gutter }

// instantBuild is the size up to which indexing a body is faster than a frame.
const instantBuild = 64 << 10

// rebuild makes the viewer anew: in the background, if the body is large.
func (r *responsePane) rebuild(a *app) {
	response := r.result.Response
	if response == nil {
		return
	}
	r.generation++
	spec, generation := viewSpec{*response, r.mode, r.filter, a.Reveal, a.profile.Keys.SecretKey, viewerWidth(a)}, r.generation
	build := func() finished {
		v, masked, err := spec.build()
		return func() {
			if generation != r.generation {
				return
			}
			if err != nil {
				a.say(paint.Warn, "%s", err)
				return
			}
			r.viewer, r.masked = v, masked
			if r.query != "" {
				r.viewer.Search(r.query)
			}
		}
	}
	if len(response.Body) <= instantBuild {
		build()()
	} else {
		a.background(build)
	}
}

// viewSpec is everything that a viewer is built from.
type viewSpec struct {
	response  model.Response
	mode      responseView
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

// stream shows events as they arrive.
func (r *responsePane) stream(a *app, events []byte) {
	if r.viewer == nil {
		r.viewer = viewer.NewText("", viewerWidth(a))
	}
	if !a.Reveal {
		events = redact.ForScreen(a.profile.Keys.SecretKey).Bytes(events)
	}
	r.viewer.Append(events)
}

func (r *responsePane) move(_ *app, by int) {
	if r.viewer != nil {
		r.viewer.Move(by)
	}
}

func (r *responsePane) scroll(_ *app, by int) {
	if r.viewer != nil {
		r.viewer.Scroll(by)
	}
}

func (r *responsePane) enter(*app) {
	if r.viewer != nil {
		r.viewer.Fold()
	}
}

func (r *responsePane) space(a *app) { r.enter(a) }

func (r *responsePane) nextView(a *app) {
	r.mode = (r.mode + 1) % viewCount
	r.rebuild(a)
}

func (r *responsePane) askSearch(a *app) {
	a.setFocus(r)
	a.open(&bar{label: "search", changing: func(query string) { r.search(a, query) }, cancelled: func() { r.search(a, "") }})
}

func (r *responsePane) search(a *app, query string) {
	if r.query = query; r.viewer != nil {
		number, total := r.viewer.Search(query)
		r.reportMatch(a, number, total)
	}
}

func (r *responsePane) nextMatch(a *app, forward bool) {
	number, total := r.viewer.Next(forward)
	r.reportMatch(a, number, total)
}

func (r *responsePane) reportMatch(a *app, number, total int) {
	if total > 0 {
		a.say(paint.Accent, "match %d of %d; n and N move", number, total)
	} else if r.query != "" {
		a.say(paint.Warn, "no match")
	}
}

func (r *responsePane) askFilter(a *app) {
	a.setFocus(r)
	previous := r.filter
	b := &bar{label: "filter", placeholder: "JMESPath, such as InstanceSet[].InstanceId", text: editor.New(previous)}
	b.accepted, b.cancelled = func(filter string) { r.setFilter(a, filter) }, func() { r.setFilter(a, previous) }
	if len(r.result.Response.Body) <= 16*instantBuild { // a larger one waits for enter
		b.changing = b.accepted
	}
	a.open(b)
}

func (r *responsePane) setFilter(a *app, filter string) {
	if filter != "" {
		if err := jsontree.CheckFilter(filter); err != nil {
			a.say(paint.Warn, "%s", err)
			return
		}
	}
	r.filter, r.mode = filter, formattedView
	r.rebuild(a)
}
