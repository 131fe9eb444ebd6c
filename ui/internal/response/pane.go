// Package response is the pane that shows a request's reply.
package response

import (
	"github.com/tcsig/tcsig/internal/redact"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/keymap"
	"github.com/tcsig/tcsig/ui/internal/screen"
	"github.com/tcsig/tcsig/ui/internal/viewer"
	"github.com/tcsig/tcsig/ui/internal/work"
)

type mode int

const (
	formattedView mode = iota
	rawView
	headersView
	viewCount
)

// Pane shows the reply of one request.
type Pane struct {
	w *work.Request
	// title names the request that the reply belongs to.
	title  string
	mode   mode
	filter string
	// filterIsNew: it was typed for this reply, not kept from the last.
	filterIsNew bool
	query       string
	viewer      *viewer.Viewer
	// width is the viewer's, as it was when the pane was last drawn.
	width int
	// masked: the view hides secrets that the body has.
	masked bool
	// generation tells the latest build of the viewer from those that it overtook.
	generation int
}

// New returns the pane for a request.
func New(w *work.Request) *Pane { return &Pane{w: w, width: screen.MinWidth} }

// IsEmpty reports whether there is neither a reply nor a call under way.
func (p *Pane) IsEmpty() bool {
	return p.w.Reply.Response == nil && p.w.Reply.Err == nil && p.w.Flight == nil
}

func (p *Pane) hasBody() bool { return p.viewer != nil && p.w.Reply.Response != nil }

// Show follows each change of the request's Reply. A filter stays as long as the action does.
func (p *Pane) Show() event.Msg {
	wasStreaming := p.viewer != nil && p.w.Reply.Origin == ""
	title := work.Title(p.w.Reply.Sent)
	if title != p.title {
		p.filter = ""
	}
	*p = Pane{w: p.w, title: title, mode: p.mode, filter: p.filter, width: p.width, generation: p.generation + 1}
	built := p.Rebuild()
	if wasStreaming && p.hasBody() && p.w.Reply.Response.IsStream() {
		p.viewer.Move(keymap.ToEnd)
	}
	return built
}

// Stream shows events as they arrive.
func (p *Pane) Stream(events []byte) {
	if p.viewer == nil {
		p.viewer = viewer.NewText("", p.width)
	}
	if !p.w.Reveal {
		events = redact.ForScreen(p.w.Profile.Keys.SecretKey).Bytes(events)
	}
	p.viewer.Append(events)
}

// Move is the up and down keys.
func (p *Pane) Move(by int) event.Msg {
	if p.viewer != nil {
		p.viewer.Move(by)
	}
	return nil
}

// Scroll is the wheel.
func (p *Pane) Scroll(by int) event.Msg {
	if p.viewer != nil {
		p.viewer.Scroll(by)
	}
	return nil
}

// Enter folds the value at the cursor.
func (p *Pane) Enter() event.Msg {
	if p.viewer != nil {
		p.viewer.Fold()
	}
	return nil
}

// Space does as Enter does.
func (p *Pane) Space() event.Msg { return p.Enter() }

// Escape ends a filter, or else a search.
func (p *Pane) Escape() event.Msg {
	if p.filter != "" {
		return p.setFilter("")
	}
	return p.search("")
}

func (p *Pane) nextView() event.Msg {
	p.mode = (p.mode + 1) % viewCount
	return p.Rebuild()
}
