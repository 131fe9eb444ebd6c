package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const (
	// maxEcho is the largest body whose parameters are echoed.
	maxEcho       = 1 << 20
	tokenLifetime = 2 * time.Hour
	eventInterval = 60 * time.Millisecond
)

// echo is the reply to an accepted request.
type echo struct {
	Gateway    string
	Scheme     model.Scheme
	Method     string
	Path       string          `json:",omitempty"`
	Query      string          `json:",omitempty"`
	Action     string          `json:",omitempty"`
	Version    string          `json:",omitempty"`
	Region     string          `json:",omitempty"`
	Params     json.RawMessage `json:",omitempty"`
	BodyBytes  int             `json:",omitempty"`
	BodySHA256 string          `json:",omitempty"`
	RequestID  string          `json:"RequestId,omitempty"`
}

type temporaryKeys struct {
	Credentials struct {
		Token        string
		TmpSecretID  string `json:"TmpSecretId"`
		TmpSecretKey string
	}
	ExpiredTime int64
	Expiration  string
	RequestID   string `json:"RequestId"`
}

type accessToken struct {
	TokenType   string `json:"token_type"`
	AccessToken string `json:"access_token"`
	ExpiresIn   int    `json:"expires_in"`
}

func (g *Gateway) accept(ctx context.Context, a answer, r model.Request, claim *signing.Claim) {
	u, params := model.SplitURL(r.URL), receivedParams(r, claim)
	e := echo{Gateway: "tcsig accepts the signature; nothing was carried out", Scheme: claim.Scheme, Method: r.Method,
		Action: claim.Action, Version: claim.Version, Region: claim.Region, RequestID: newRequestID()}
	if params != nil {
		e.Params = bytes.ToValidUTF8(params.JSON(), []byte("\ufffd"))
	}
	if len(r.Body) > 0 && !claim.Scheme.SignsParams() {
		e.BodyBytes, e.BodySHA256 = len(r.Body), signing.HashHex(r.Body)
	}
	switch {
	case claim.Scheme == model.CloudBase && u.Path == signing.CloudBaseTokenPath && claim.Bearer == "":
		a.json(http.StatusOK, accessToken{"Bearer", g.issuer.ticket(bearerPrefix, a.now.Add(tokenLifetime)), int(tokenLifetime.Seconds())})
	case params.Get("Stream").Text() == "true" || params.Get("stream").Text() == "true":
		a.stream(ctx, e)
	case claim.Scheme == model.CloudBase:
		e.Path, e.Query = u.Path, u.Query
		a.json(http.StatusOK, e)
	case claim.Scheme == model.Legacy:
		e.RequestID = ""
		a.json(http.StatusOK, struct {
			legacyStatus
			echo
		}{legacyStatus{CodeDesc: "Success"}, e})
	case strings.HasPrefix(claim.Action, "AssumeRole") || claim.Action == "GetFederationToken":
		a.json(http.StatusOK, wrapped[temporaryKeys]{g.issueKeys(a.now, params)})
	default:
		a.json(http.StatusOK, wrapped[echo]{e})
	}
}

func (g *Gateway) issueKeys(now time.Time, params *jsontree.Node) temporaryKeys {
	expires := now.Add(tokenLifetime)
	if seconds, err := strconv.ParseUint(params.Get("DurationSeconds").Text(), 10, 17); err == nil {
		expires = now.Add(time.Duration(seconds) * time.Second)
	}
	keys := g.issuer.profile(g.issuer.ticket(temporaryPrefix, expires)).Keys
	reply := temporaryKeys{ExpiredTime: expires.Unix(), Expiration: expires.UTC().Format(time.RFC3339), RequestID: newRequestID()}
	reply.Credentials.Token, reply.Credentials.TmpSecretID, reply.Credentials.TmpSecretKey = keys.Token, keys.SecretID, keys.SecretKey
	return reply
}

// receivedParams returns the action's parameters, without the credentials.
func receivedParams(r model.Request, claim *signing.Claim) *jsontree.Node {
	if len(r.Body) > maxEcho {
		return nil
	}
	object := &jsontree.Node{Kind: jsontree.Object}
	add := func(name, value string) {
		member := jsontree.NewString(value)
		member.Key = name
		object.Children = append(object.Children, member)
	}
	media, attributes, _ := mime.ParseMediaType(r.Headers.Get("Content-Type"))
	switch {
	case claim.Scheme.SignsParams():
		d, _ := signing.DraftOf(r, claim.Scheme)
		for _, p := range d.Params {
			add(p.Name, p.Value)
		}
	case len(r.Body) == 0:
		for _, p := range signing.DecodeParams(model.SplitURL(r.URL).Query) {
			add(p.Name, p.Value)
		}
	case media == "multipart/form-data":
		parts := multipart.NewReader(bytes.NewReader(r.Body), attributes["boundary"])
		for part, err := parts.NextRawPart(); err == nil; part, err = parts.NextRawPart() {
			if content, _ := io.ReadAll(part); part.FileName() == "" && utf8.Valid(content) {
				add(part.FormName(), string(content))
			} else {
				add(part.FormName(), "a file of "+text.Size(len(content)))
			}
		}
	default:
		object, _ = jsontree.Parse(r.Body) // other bodies are told by their size and hash
	}
	return object
}

// stream answers with server-sent events, as hunyuan does for "Stream": true.
func (a answer) stream(ctx context.Context, e echo) {
	a.w.Header().Set("X-TC-RequestId", e.RequestID)
	a.head(http.StatusOK, "text/event-stream")
	send := func(event any) {
		data, _ := json.Marshal(event) // plain structs always marshal
		_, _ = fmt.Fprintf(a.w, "data: %s\n\n", data)
		_ = http.NewResponseController(a.w).Flush()
	}
	for i, word := range strings.Fields(e.Gateway) {
		send(struct {
			Index int
			Delta string
		}{i, word})
		select {
		case <-ctx.Done():
			return
		case <-time.After(eventInterval):
		}
	}
	send(e)
}
