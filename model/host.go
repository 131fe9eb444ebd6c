package model

import (
	"net/netip"
	"strings"
)

// Hostname returns host in lower case, without its port, brackets or final dot.
func Hostname(host string) string {
	name := strings.Trim(WithoutPort(host), "[]")
	return strings.ToLower(strings.TrimSuffix(name, "."))
}

// WithoutPort returns host as written, less its port.
func WithoutPort(host string) string {
	if i := strings.LastIndexByte(host, ':'); i > strings.LastIndexByte(host, ']') {
		return host[:i]
	}
	return host
}

// IsLoopback reports whether host names this machine.
func IsLoopback(host string) bool {
	name := Hostname(host)
	addr, err := netip.ParseAddr(name)
	return name == "localhost" || err == nil && addr.IsLoopback()
}

// TencentHost reports whether host is under one of Tencent's API domains and,
// if so, which scheme that domain speaks and which service the host serves.
func TencentHost(host string) (scheme Scheme, service string, ok bool) {
	name := Hostname(host)
	first, _, _ := strings.Cut(name, ".")
	switch {
	case strings.ContainsAny(name, "@/\\#?"):
		return "", "", false
	case strings.HasSuffix(name, ".tencentcloudapi.com"):
		return TC3, first, true
	case strings.HasSuffix(name, ".tcloudbasegateway.com"):
		return CloudBase, "tcb", true
	case strings.HasSuffix(name, ".api.qcloud.com"):
		return Legacy, first, true
	}
	return "", "", false
}
