package diagnose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// Comparison is the result of laying the client's own text over the right one.
type Comparison struct {
	Step string `json:"step"`
	Same bool   `json:"same"`
	// Line and Byte, the byte within that line, count from 1.
	Line int `json:"line,omitempty"`
	Byte int `json:"byte,omitempty"`
	// Label says what the right text has at that place.
	Label string `json:"label,omitempty"`
	// Difference has the client's line as Signed and the right one as Sent.
	Difference *Difference `json:"difference,omitempty"`
}

// Summary says where the texts part.
func (c Comparison) Summary() string {
	if c.Same {
		return "your " + c.Step + " is the same as the right one"
	}
	return fmt.Sprintf("your %s first differs at line %d, byte %d (%s)", c.Step, c.Line, c.Byte, c.Label)
}

// printedTexts finds the texts of one step in what the client printed, which may
// have log lines around it. There are several where printing may have added a
// line end or escaped the newlines; the most literal reading is first.
func printedTexts(printed, stepID string, isV1 bool) (texts []string) {
	pattern := `(?is)\b(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS) *(?:\r?\n|\\n).*?(?:\n|\\n)[0-9a-f]{64}\b[ \t]*`
	switch {
	case isV1:
		pattern = `(?i)\b(?:GET|POST) ?[^\s?]*\?[^\r\n]*`
	case stepID == model.StepStringToSign:
		pattern = `(?i)TC3-HMAC-SHA256 *(?:(?:\r?\n|\\n)[^\r\n\\]*){2}(?:\r?\n|\\n)[^\r\n\\"']*`
	}
	found := regexp.MustCompile(pattern).FindString(printed)
	whole := strings.TrimSuffix(strings.TrimSuffix(printed, "\n"), "\r")
	switch isToSign := strings.Contains(strings.ToUpper(printed), "HMAC-SHA256"); {
	case found == "" && !isV1 && isToSign != (stepID == model.StepStringToSign):
		return nil
	case found == "":
		found = whole
	}
	texts = []string{found}
	if strings.HasPrefix(whole, found) { // no log around it, so more may belong to it
		texts = append(texts, whole)
	}
	return append(texts, found+"\n", strings.ReplaceAll(found, "\r\n", "\n"), strings.ReplaceAll(found, `\n`, "\n"))
}

// compare finds the first step in which the client's text is not the right one.
func (s *subject) compare(matched bool) {
	if s.opts.Compare == nil {
		return
	}
	printed := string(text.Decode(s.opts.Compare))
	for _, step := range s.claim.Steps(s.profile.Keys.SecretKey, signing.Reveal{Token: true}) {
		if step.ID != model.StepCanonicalRequest && step.ID != model.StepStringToSign {
			continue
		}
		texts := printedTexts(printed, step.ID, s.v1 != nil)
		if len(texts) == 0 {
			continue
		}
		// The captured signature, if one reading gives it, shows which was signed.
		proven := slices.IndexFunc(texts, func(t string) bool { return s.givesSignature(step.ID, t) })
		theirs := texts[max(proven, 0)]
		if proven < 0 && slices.Contains(texts, step.Value) {
			theirs = step.Value
		} else if proven < 0 && !strings.Contains(theirs, "\n") {
			theirs = texts[len(texts)-1]
		} else if proven < 0 {
			theirs = texts[len(texts)-2]
		}
		s.report.Comparison = &Comparison{Step: step.ID, Same: theirs == step.Value}
		if theirs != step.Value {
			s.locate(step, theirs, proven >= 0, matched)
			return
		}
	}
	if s.report.Comparison == nil {
		s.note("nothing was compared: the request has no signature to derive a text from")
	} else if !matched && s.hasKey() {
		s.note("your text is right, so the mistake comes after it: in a later step, or in the key")
	}
}

func (s *subject) givesSignature(stepID, theirs string) bool {
	if !s.hasKey() || s.signature.hash == nil {
		return false
	}
	a, replace := s.faultless(), func(string) string { return theirs }
	if stepID == model.StepCanonicalRequest {
		a.editCanonical = replace
	} else {
		a.editToSign = replace
	}
	return s.signature.matches(a.signer(s.signature.hash)([]byte(a.stringToSign())))
}

func (s *subject) locate(step model.Step, theirs string, proven, matched bool) {
	c := s.report.Comparison
	offset, _ := text.Differ(theirs, step.Value)
	start := strings.LastIndexByte(theirs[:offset], '\n') + 1
	lineOf := func(whole string) string { return strings.SplitAfterN(whole[start:], "\n", 2)[0] }
	c.Line, c.Byte = strings.Count(theirs[:offset], "\n")+1, offset-start+1
	c.Difference = newDifference(lineOf(theirs), lineOf(step.Value), s.hide)
	var piece model.Line
	end := 0
	for _, piece = range step.Lines {
		if end += len(piece.Text); end > offset {
			break
		}
	}
	c.Label = piece.Label
	code := s.codeOfLine(piece, lineOf(theirs), lineOf(step.Value))
	switch {
	case matched:
	case code == "":
		s.note("only the canonical request's hash differs: compare the canonical request to see why")
	default:
		f := observation(code, c.Summary(), "make your code build the expected text shown under \"compared\"").spoiling()
		if f.Step = step.ID; proven {
			f.Evidence = reproduced
		}
		s.add(f)
	}
}

// codeOfLine returns the kind of mistake that a difference in a line is.
func (s *subject) codeOfLine(piece model.Line, theirs, right string) string {
	label, _, _ := strings.Cut(strings.NewReplacer(":", " ", ",", " ").Replace(piece.Label), " ")
	switch {
	case s.v1 != nil && (label == "method" || label == "host" || label == "path"):
		return label
	case s.v1 != nil && label == "clock":
		return codeTimestamp
	case s.v1 != nil && slices.Equal(sortedPairs(theirs), sortedPairs(right)):
		return codeParamOrder
	case s.v1 != nil:
		return codeParams
	case strings.TrimRight(theirs, "\r\n") == strings.TrimRight(right, "\n"), label == "end", label == "algorithm":
		return codeCanonicalForm
	case strings.HasPrefix(label, "SHA-256") && strings.EqualFold(strings.TrimSpace(theirs), right):
		return codeCanonicalForm
	case label == "SHA-256(canonical)":
		return ""
	case label == "header" && strings.HasPrefix(theirs, "host:") && strings.HasPrefix(right, "host:"):
		return codeHost
	case label == "header" && strings.HasPrefix(theirs, "content-type:") && strings.HasPrefix(right, "content-type:"):
		return codeContentType
	case label == "scope" && strings.HasPrefix(theirs, s.tc3.Date+"/"):
		return codeService
	}
	if code, ok := map[string]string{
		"method": codeMethod, "URI": codePath, "path": codePath, "query": codeQuery, "header": codeHeaders,
		"signed": codeHeaders, "timestamp": codeTimestamp, "scope": codeDate,
	}[label]; ok {
		return code
	}
	return codeBody
}

func sortedPairs(toSign string) []string {
	_, query, _ := strings.Cut(toSign, "?")
	return slices.Sorted(strings.SplitSeq(query, "&"))
}
