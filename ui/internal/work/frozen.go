package work

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/tcsig/tcsig/history"
	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/recall"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Frozen is a request that was signed earlier, or by someone else.
type Frozen struct {
	// Report has the steps and, once Judged, the verdict.
	diagnose.Report
	Judged    bool
	Request   model.Request
	Signature string
	// Recorded is when a call from the history was made.
	Recorded time.Time

	// These are set for a capture, which is diagnosed again when the keys change.
	Capture *capture.Capture
	Options diagnose.Options
}

// OpenCapture loads someone's request, to be judged.
func (r *Request) OpenCapture(c capture.Capture, opts diagnose.Options) error {
	d, err := signing.DraftOf(c.Request, "")
	if err = cmp.Or(c.Err, err); err != nil {
		return err
	}
	r.Load(d, true)
	result := session.Result{Exchange: model.Exchange{Response: c.Response}}
	if c.Response != nil {
		result.Outcome = reply.Read(d.Scheme, *c.Response)
	}
	r.showReply(result, "from the capture")
	r.Frozen = &Frozen{Request: c.Request, Capture: &c, Options: opts, Signature: signing.Parse(c.Request, signing.Options{BodyHash: r.bodyHash}).Signature}
	return nil
}

// OpenEntry loads a past call, as it was.
func (r *Request) OpenEntry(e history.Entry) {
	r.Load(e.Draft, false)
	r.Frozen = &Frozen{
		Report: diagnose.Report{Steps: recall.Steps(e)}, Request: e.Request, Recorded: e.Time,
		Signature: signing.Parse(e.Request, signing.Options{}).Signature,
	}
	result := session.Result{Exchange: e.Exchange}
	switch {
	case e.Error != "":
		result.Err = errors.New(e.Error)
	case e.Response == nil:
		result.Err = errors.New(strings.TrimSpace(recall.Response(e)))
	default:
		result.Outcome = reply.Read(e.Scheme, *e.Response)
	}
	r.showReply(result, "from the history")
}

// OpenAction loads a request for an action, with its required parameters.
func (r *Request) OpenAction(action *catalog.Action) {
	old := r.Draft
	d := model.Draft{Scheme: model.DefaultScheme, Service: action.Service, Action: action.Name, Region: old.Region, Language: old.Language}
	if r.Resolved.Scheme.Has(model.Catalogued) {
		d.Scheme, d.Method, d.Algorithm = old.Scheme, old.Method, old.Algorithm
	}
	// An endpoint of the user's own stays; one of Tencent's belongs to the old service.
	if _, _, isTencent := model.TencentHost(model.SplitURL(old.Endpoint).Host); !isTencent && !r.Captured {
		d.Endpoint = old.Endpoint
	}
	if _, usual := r.Resolve(d); usual == nil || usual.Version != action.Version {
		d.Version = action.Version
	}
	d.Body = action.Input().Skeleton().Indented()
	r.Load(d, false)
	r.showReply(session.Result{}, "")
}

// showReply sets the reply that goes with a loaded request, unless a call is under way.
func (r *Request) showReply(result session.Result, origin string) {
	if r.Flight == nil {
		r.Expect()
		r.Reply.Result, r.Reply.Origin = result, origin
	}
}
