package steps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/screen"
)

// maxConcealed bounds the bytes that are searched for the secret key in each frame.
const maxConcealed = 64 << 10

// View draws the pane into an area.
func (p *Pane) View(frame *screen.Frame, area screen.Rect, _ bool) paint.Box {
	box := paint.Box{Title: "Canonical string"}
	steps, before := p.w.Steps()
	if len(steps) == 0 {
		box.Rows = paint.Window(p.unsignable(area.Width), &p.top, -1, area.Height)
		return box
	}
	at := p.position(steps)
	step := steps[at]
	box.TopRight = paint.Text(fmt.Sprintf("step %d of %d", at+1, len(steps)), paint.Dim)
	box.Rows = []paint.Line{p.drawStrip(frame, steps, before, area.Row(0))}
	height, more := area.Height-1, false
	if p.hex && !p.w.NeedsKey(step.ID) {
		data := p.stepBytes(step)
		if len(data) <= maxConcealed {
			data = []byte(p.w.Conceal(string(data)))
		}
		var rows []paint.Line
		rows, more = hexRows(data, &p.top, area.Width, height)
		box.Rows = append(box.Rows, rows...)
	} else {
		rows := p.stepRows(step, stepByID(before, step.ID), p.findingsAt(steps, at), area.Width)
		box.Rows = append(box.Rows, paint.Window(rows, &p.top, -1, height)...)
		more = p.top+height < len(rows)
	}
	if more {
		box.BottomRight = paint.Text("↓ more", paint.Accent)
	}
	box.BottomLeft = p.signatureNote(steps, before, area.Width-10)
	return box
}

func (p *Pane) unsignable(width int) (rows []paint.Line) {
	if p.w.Frozen != nil {
		for _, f := range p.w.Frozen.Findings {
			rows = append(rows, FindingRows(f, width)...)
		}
		return rows
	}
	rows = append([]paint.Line{paint.Text("✗ This cannot be signed yet", paint.Bad), nil}, paint.Wrap(p.w.SignErr.Error(), width, paint.Plain)...)
	return slices.Concat(rows, []paint.Line{nil}, paint.Wrap(model.HintOf(p.w.SignErr), width, paint.Dim))
}

// signatureNote keeps the signature in sight on every step.
func (p *Pane) signatureNote(steps, before []model.Step, width int) paint.Line {
	now, old := stepByID(steps, model.StepSignature), stepByID(before, model.StepSignature)
	if now == nil || p.w.NeedsKey(now.ID) {
		return nil
	}
	label, value, style := "signature ", now.Value, paint.Plain
	switch {
	case p.w.Frozen != nil:
		label, value = "sent with ", p.w.Frozen.Signature
	case p.w.Signed.Provisional:
		return paint.Text("credentials are fetched first", paint.Warn)
	case old != nil && old.Value != now.Value:
		style = paint.Changed
	}
	return paint.Text(label, paint.Dim).Add(value, style).Clip(width)
}

var stepNames = map[string]string{
	session.StepAssumeRole: "role", session.StepTokenExchange: "token",
	model.StepPayloadHash: "payload", model.StepCanonicalRequest: "canonical", model.StepStringToSign: "to sign",
	model.StepSigningKey: "key", model.StepSignature: "signature", model.StepAuthorization: "auth",
	model.StepSortedParams: "sorted", model.StepRequestString: "joined", model.StepEncodedSignature: "encoded",
}

// drawStrip marks a changed step with * and one with a finding with !. Where the
// names do not fit, the other steps shrink to numbers.
func (p *Pane) drawStrip(frame *screen.Frame, steps, before []model.Step, area screen.Rect) paint.Line {
	build := func(named bool, gap string) (line paint.Line, starts []int) {
		for i, step := range steps {
			name, style := stepNames[step.ID], paint.Dim
			if i == p.position(steps) {
				name, style = strings.ToUpper(name), paint.Title
			} else if !named {
				name = fmt.Sprint(i + 1)
			}
			if i > 0 {
				line = line.Add(gap, paint.Border)
			}
			starts = append(starts, line.Width())
			line = line.Add(name, style)
			if old := stepByID(before, step.ID); len(p.findingsAt(steps, i)) > 0 {
				line = line.Add("!", paint.Bad)
			} else if old != nil && !p.w.NeedsKey(step.ID) && (old.Value != step.Value || !slices.Equal(old.Inputs, step.Inputs) && step.ID == model.StepSigningKey) {
				line = line.Add("*", paint.Warn)
			}
		}
		return line, starts
	}
	line, starts := build(true, " ▸ ")
	if line.Width() > area.Width {
		line, starts = build(false, " ▸ ")
	}
	frame.OnClick(area, func(x, _ int) event.Msg {
		after, _ := slices.BinarySearch(starts, x+1)
		p.goTo(steps, after-1)
		return nil
	})
	return line
}

// stepBytes returns the bytes that a step hashes or yields.
func (p *Pane) stepBytes(step model.Step) []byte {
	switch {
	case step.ID != model.StepPayloadHash:
		return []byte(step.Value)
	case len(step.Inputs) > 0 && step.Inputs[0].Label != "body": // an unsigned payload
		return []byte(step.Inputs[0].Text)
	case p.w.Frozen != nil:
		return p.w.Frozen.Request.Body
	}
	return p.w.Signed.Request.Body
}
