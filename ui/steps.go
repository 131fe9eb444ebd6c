package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

type stepsPane struct {
	// index counts the signature's own steps, so those that fetch credentials are below 0.
	index int
	top   int
	hex   bool
}

// shownSteps returns the steps on screen, and those before the latest edit.
func (a *app) shownSteps() (steps, before []model.Step) {
	if a.frozen != nil {
		return a.frozen.steps, nil
	}
	return a.liveSteps, a.beforeSteps
}

func exchangeCount(steps []model.Step) (n int) {
	for n < len(steps) && (steps[n].ID == session.StepAssumeRole || steps[n].ID == session.StepTokenExchange) {
		n++
	}
	return n
}

func (s *stepsPane) position(steps []model.Step) int {
	return max(0, min(s.index+exchangeCount(steps), len(steps)-1))
}

func (s *stepsPane) goTo(steps []model.Step, position int) {
	s.index, s.top = max(0, min(position, len(steps)-1))-exchangeCount(steps), 0
}

func (s *stepsPane) turn(a *app, by int) {
	if steps, _ := a.shownSteps(); len(steps) > 0 {
		s.goTo(steps, s.position(steps)+by)
	}
}

func (s *stepsPane) move(_ *app, by int)   { s.top = max(0, s.top+by) }
func (s *stepsPane) scroll(a *app, by int) { s.move(a, by) }
func (s *stepsPane) enter(a *app)          { s.turn(a, 1) }
func (s *stepsPane) space(a *app)          { s.turn(a, 1) }

func stepByID(steps []model.Step, id string) *model.Step {
	if i := slices.IndexFunc(steps, func(s model.Step) bool { return s.ID == id }); i >= 0 {
		return &steps[i]
	}
	return nil
}

// needsKey reports whether a step of the draft would be made up, for want of keys.
func (a *app) needsKey(id string) bool {
	return a.frozen == nil && a.keyless &&
		slices.Contains([]string{model.StepSigningKey, model.StepSignature, model.StepAuthorization, model.StepEncodedSignature}, id)
}

func (a *app) findingsAt(steps []model.Step, position int) (found []diagnose.Finding) {
	if a.frozen == nil {
		return nil
	}
	for _, f := range a.frozen.findings {
		if f.Step == steps[position].ID || position == 0 && stepByID(steps, f.Step) == nil {
			found = append(found, f)
		}
	}
	return found
}

func (s *stepsPane) view(a *app, area rect) paint.Box {
	box := paint.Box{Title: "Canonical string"}
	steps, before := a.shownSteps()
	if len(steps) == 0 {
		box.Rows = paint.Window(unsignable(a, area.width), &s.top, -1, area.height)
		return box
	}
	at := s.position(steps)
	step := steps[at]
	box.TopRight = paint.Text(fmt.Sprintf("step %d of %d", at+1, len(steps)), paint.Dim)
	box.Rows = []paint.Line{s.drawStrip(a, steps, before, area.row(0))}
	height, more := area.height-1, false
	if s.hex && !a.needsKey(step.ID) {
		data := a.stepBytes(step)
		if len(data) <= maxInline {
			data = []byte(a.conceal(string(data)))
		}
		var rows []paint.Line
		rows, more = hexRows(data, &s.top, area.width, height)
		box.Rows = append(box.Rows, rows...)
	} else {
		rows := stepRows(a, step, stepByID(before, step.ID), a.findingsAt(steps, at), area.width)
		box.Rows = append(box.Rows, paint.Window(rows, &s.top, -1, height)...)
		more = s.top+height < len(rows)
	}
	if more {
		box.BottomRight = paint.Text("↓ more", paint.Accent)
	}
	box.BottomLeft = signatureNote(a, steps, before, area.width-10)
	return box
}

func unsignable(a *app, width int) (rows []paint.Line) {
	if a.frozen != nil {
		for _, f := range a.frozen.findings {
			rows = append(rows, findingRows(f, width)...)
		}
		return rows
	}
	rows = append([]paint.Line{paint.Text("✗ This cannot be signed yet", paint.Bad), nil}, paint.Wrap(a.signErr.Error(), width, paint.Plain)...)
	return slices.Concat(rows, []paint.Line{nil}, paint.Wrap(model.HintOf(a.signErr), width, paint.Dim))
}

// signatureNote keeps the signature in sight on every step.
func signatureNote(a *app, steps, before []model.Step, width int) paint.Line {
	now, old := stepByID(steps, model.StepSignature), stepByID(before, model.StepSignature)
	if now == nil || a.needsKey(now.ID) {
		return nil
	}
	label, value, style := "signature ", now.Value, paint.Plain
	switch {
	case a.frozen != nil:
		label, value = "sent with ", a.frozen.signature
	case a.signed.Provisional:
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
func (s *stepsPane) drawStrip(a *app, steps, before []model.Step, area rect) paint.Line {
	build := func(named bool, gap string) (line paint.Line, starts []int) {
		for i, step := range steps {
			name, style := stepNames[step.ID], paint.Dim
			if i == s.position(steps) {
				name, style = strings.ToUpper(name), paint.Title
			} else if !named {
				name = fmt.Sprint(i + 1)
			}
			if i > 0 {
				line = line.Add(gap, paint.Border)
			}
			starts = append(starts, line.Width())
			line = line.Add(name, style)
			if old := stepByID(before, step.ID); len(a.findingsAt(steps, i)) > 0 {
				line = line.Add("!", paint.Bad)
			} else if old != nil && !a.needsKey(step.ID) && (old.Value != step.Value || !slices.Equal(old.Inputs, step.Inputs) && step.ID == model.StepSigningKey) {
				line = line.Add("*", paint.Warn)
			}
		}
		return line, starts
	}
	line, starts := build(true, " ▸ ")
	if line.Width() > area.width {
		line, starts = build(false, " ▸ ")
	}
	a.onClick(area, func(x, _ int) {
		after, _ := slices.BinarySearch(starts, x+1)
		s.goTo(steps, after-1)
	})
	return line
}

// stepBytes returns the bytes that a step hashes or yields.
func (a *app) stepBytes(step model.Step) []byte {
	switch {
	case step.ID != model.StepPayloadHash:
		return []byte(step.Value)
	case len(step.Inputs) > 0 && step.Inputs[0].Label != "body": // an unsigned payload
		return []byte(step.Inputs[0].Text)
	case a.frozen != nil:
		return a.frozen.request.Body
	}
	return a.signed.Request.Body
}

func (a *app) toggleReveal() {
	a.Reveal = !a.Reveal
	a.resign()
	a.rediagnose()
	a.response.rebuild(a)
	a.say(paint.Accent, "%s", either(a.Reveal, "Derived keys and tokens are shown; r masks them again", "Derived keys and tokens are masked"))
}
