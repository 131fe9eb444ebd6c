package tc3

import (
	"net/url"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/kinds"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// inventedInputs are the texts of a client that was written without the documents.
func (s *subject) inventedInputs() []search.Input[input] {
	var (
		method, host, path = kinds.One("method", s.in.Method), kinds.One("host", s.Req.Host()), kinds.One("path", s.in.URI)
		action, version    = kinds.One("action", s.Claim.Action), kinds.One("version", s.Claim.Version)
		timestamp          = kinds.One("timestamp", s.in.Timestamp)
		content            = kinds.One("SHA-256 of the body", s.in.PayloadHash)
	)
	if len(s.Req.Body) <= maxInline {
		own, all := s.paramsAsInV1()
		content = slices.Concat(content, kinds.One("body", string(s.Req.Body)), kinds.One("sorted parameters", kinds.JoinParams(own, asIs)),
			kinds.One("sorted parameters, URL-encoded", kinds.JoinParams(own, url.QueryEscape)), kinds.One("sorted parameters, the common ones too", kinds.JoinParams(all, asIs)))
		if nonce := s.Req.Headers.Get("X-TC-Nonce"); nonce != "" { // only v1 has one
			all = kinds.SortedByName(append(all, model.Param{Name: "Nonce", Value: nonce}, model.Param{Name: "SecretId", Value: s.Claim.SecretID}))
			content = slices.Concat(content, kinds.One("v1's parameters", kinds.JoinParams(all, asIs)), kinds.One("v1's parameters, URL-encoded", signing.EncodeParams(all)))
		}
	}
	canonical := kinds.Invention{
		Slots:  [][]kinds.Piece{method, host, path, action, version, timestamp, kinds.One("Content-Type", s.in.Headers.Get("content-type")), content},
		Joints: []string{"\n", ""}, Shuffled: 2, Ordered: 5,
	}
	toSign := kinds.Invention{
		Slots: [][]kinds.Piece{
			kinds.One("algorithm", "TC3-HMAC-SHA256"), method, host, path, kinds.One("SecretId", s.Claim.SecretID), action, timestamp,
			slices.Concat(kinds.One("scope", s.in.Scope()), kinds.One("date", s.in.Date), kinds.One("service", s.in.Service)),
			slices.Concat(content, kinds.One("SHA-256 of the canonical request", signing.HashHex([]byte(s.in.CanonicalRequest())))),
		},
		Joints: []string{"\n", "", "&", ":"}, Shuffled: 3, Ordered: 4,
	}
	return append(
		kinds.InventedCanonicals[input]("hash the canonical request that the scheme prescribes; --format steps prints it", canonical, s.halfRemembered()),
		kinds.InventedStringsToSign[input](toSign, fixStringToSign)...)
}

// halfRemembered are the canonical requests that have some of the right lines, in the right order.
func (s *subject) halfRemembered() kinds.Invention {
	headers := func(name, joint string) kinds.Piece {
		lines := make([]string, len(s.in.Headers))
		for i, h := range s.in.Headers {
			lines[i] = h.Name + joint + h.Value
		}
		return kinds.Piece{Name: name, Text: strings.Join(lines, "\n")}
	}
	slots := [][]kinds.Piece{
		kinds.One("method and path, on two lines", s.in.Method+"\n"+s.in.URI),
		append([]kinds.Piece{{}}, kinds.One("query", s.in.Query)...),
		{headers("headers", ":"), headers("headers as name=value", "=")},
		{{}},
		kinds.One("names of the headers", s.in.SignedHeaders),
		kinds.One("SHA-256 of the body", s.in.PayloadHash),
	}
	if len(s.Req.Body) <= maxInline {
		slots = append(slots, kinds.One("body", string(s.Req.Body)))
	}
	return kinds.Invention{Slots: slots, Joints: []string{"\n"}, Ordered: len(slots)}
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
