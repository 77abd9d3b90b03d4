# Shared by the project's scripts: installs Debian packages and sets up build directories. All it says goes to
# standard error, and it leaves standard input alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tool_packages=(g++ meson ninja-build pkg-config python3 asn1c libssl-dev rapidjson-dev libcli11-dev)
test_packages=("${tool_packages[@]}" libboost-test-dev openssl ca-certificates openssh-client putty-tools nodejs
    dropbear-bin jq zsh erlang-asn1 make gnutls-bin softhsm2 libp11-kit-dev libengine-pkcs11-openssl)

# need PACKAGE...: installs those that are missing, or lists them and exits. Without dpkg, Meson says what is missing.
need() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo -n)
    echo "Installing ${missing[*]}" >&2
    {
        "${as_root[@]}" apt-get update -qq || true
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
    } </dev/null >&2 && return 0
    echo "These packages are missing; install them with: sudo apt-get install ${missing[*]}" >&2
    exit 2
}

# configure DIRECTORY -DOPTION=VALUE...: sets the directory up, or changes it if an option is not yet as given.
configure() {
    local directory=$root/$1 option
    shift
    if [[ ! -f $directory/build.ninja ]]; then
        meson setup "$directory" "$root" "$@" </dev/null >&2 || exit 2
    fi
    for option in "$@"; do
        option=${option#-D}
        grep -qxF "${option%%=*} = ${option#*=}" "$directory/meson-private/cmd_line.txt" && continue
        meson setup --reconfigure "$directory" "$root" "$@" </dev/null >&2 || exit 2
        break
    done
}

# compile DIRECTORY TARGET...: says nothing when there is nothing to do.
compile() {
    local directory=$root/$1
    shift
    [[ $(ninja -C "$directory" -n "$@" </dev/null 2>&1) == *"no work to do"* ]] && return 0
    ninja -C "$directory" "$@" </dev/null >&2 || exit 2
}

# Clang with ASan and UBSan, and with what libFuzzer needs, so that the tests and the fuzzers share one build.
# build_sanitized TARGET...
build_sanitized() {
    local flags='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -gline-tables-only'
    need "${test_packages[@]}" clang libclang-rt-14-dev
    CC=clang CXX=clang++ configure build/sanitized -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
        -Dtool=enabled -Dtests=enabled -Dfuzzers=true -Dmodules=tests/modules -Dc_args="$flags" -Dcpp_args="$flags"
    compile build/sanitized "$@"
}
