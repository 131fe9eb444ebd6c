package tc3

import (
	"net/url"
	"slices"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// inventedInputs are the texts of a client that was written without the documents.
func (s *subject) inventedInputs() []search.Input[input] {
	one := func(name, text string) []kinds.Piece { return []kinds.Piece{{Name: name, Text: text}} }
	var (
		method, host, path = one("method", s.in.Method), one("host", s.Req.Host()), one("path", s.in.URI)
		action, version    = one("action", s.Claim.Action), one("version", s.Claim.Version)
		timestamp          = one("timestamp", s.in.Timestamp)
		content            = one("SHA-256 of the body", s.in.PayloadHash)
	)
	if len(s.Req.Body) <= maxInline {
		own, all := s.paramsAsInV1()
		content = slices.Concat(content, one("body", string(s.Req.Body)), one("sorted parameters", kinds.JoinParams(own, asIs)),
			one("sorted parameters, URL-encoded", kinds.JoinParams(own, url.QueryEscape)), one("sorted parameters, the common ones too", kinds.JoinParams(all, asIs)))
	}
	canonical := kinds.Invention{
		Slots:  [][]kinds.Piece{method, host, path, action, version, timestamp, one("Content-Type", s.in.Headers.Get("content-type")), content},
		Joints: []string{"\n", ""}, Shuffled: 2, Ordered: 5,
	}
	toSign := kinds.Invention{
		Slots: [][]kinds.Piece{
			one("algorithm", "TC3-HMAC-SHA256"), method, host, path, one("SecretId", s.Claim.SecretID), action, timestamp,
			slices.Concat(one("scope", s.in.Scope()), one("date", s.in.Date), one("service", s.in.Service)),
			slices.Concat(content, one("SHA-256 of the canonical request", signing.HashHex([]byte(s.in.CanonicalRequest())))),
		},
		Joints: []string{"\n", "", "&", ":"}, Shuffled: 3, Ordered: 4,
	}
	return append(
		kinds.InventedCanonicals[input](canonical, "hash the canonical request that the scheme prescribes; --format steps prints it"),
		kinds.InventedStringsToSign[input](toSign, fixStringToSign)...)
}

func asIs(text string) string { return text }

// paramsAsInV1 returns the call's own parameters, and those with the common ones, both sorted.
func (s *subject) paramsAsInV1() (own, all []model.Param) {
	own, _ = signing.Flatten(s.Req.Body)
	own = kinds.SortedByName(append(own, signing.DecodeParams(model.SplitURL(s.Req.URL).Query)...))
	return own, kinds.SortedByName(append([]model.Param{
		{Name: "Action", Value: s.Claim.Action}, {Name: "Version", Value: s.Claim.Version}, {Name: "Region", Value: s.Claim.Region}, {Name: "Timestamp", Value: s.Claim.Timestamp},
	}, own...))
}
