version: 2
project_name: tcsig

before:
  hooks:
    - scripts/extras.sh

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags:
      - -s -w -X github.com/tcsig/tcsig/internal/cli.release={{ .Version }}
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - LICENSE
      - README*.md
      - docs/*
      - src: build/completions/*
        dst: completions
      - src: build/tcsig.1.gz
        dst: man/tcsig.1.gz

nfpms:
  - formats: [deb, rpm]
    description: Inspect, send and diagnose signed Tencent Cloud API requests
    maintainer: The tcsig maintainers
    license: Apache-2.0
    section: utils
    recommends: [ca-certificates]
    contents:
      - { src: build/completions/tcsig.bash, dst: /usr/share/bash-completion/completions/tcsig }
      - { src: build/completions/tcsig.fish, dst: /usr/share/fish/vendor_completions.d/tcsig.fish }
      - { src: build/completions/_tcsig, dst: /usr/share/zsh/vendor-completions/_tcsig, packager: deb }
      - { src: build/completions/_tcsig, dst: /usr/share/zsh/site-functions/_tcsig, packager: rpm }
      - { src: build/tcsig.1.gz, dst: /usr/share/man/man1/tcsig.1.gz }
      - { src: LICENSE, dst: /usr/share/doc/tcsig/copyright }

checksum:
  name_template: checksums.txt

release:
  github: { owner: tcsig, name: tcsig }
