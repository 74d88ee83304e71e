#!/usr/bin/env bash
# Knows the system's packages, for ./run.
#
#   packages.sh install [GROUP...]   installs what the build and these groups lack, or says how to
#   packages.sh names GROUP          prints this system's apt packages for one group
#   packages.sh program NAME         prints the command for one of Clang's programs, such as clang-tidy
set -euo pipefail

oldest_llvm=15
oldest_clang=16

# Each row has a group, and a package's names for apt, dnf and pacman. In apt's, % is a version and ? marks a package
# that not every release has. In the others, - means that none is needed and ! that none is known.
table='
build    g++                       gcc-c++                  gcc
build    cmake                     cmake                    cmake
build    ninja-build               ninja-build              ninja
build    pkg-config                pkgconf-pkg-config       pkgconf
build    ccache                    ccache                   ccache
build    mold                      mold                     mold
build    qt6-base-dev              qt6-qtbase-devel         qt6-base
build    qt6-svg-dev               qt6-qtsvg-devel          qt6-svg
build    qt6-qpa-plugins           -                        -
build    libgl-dev                 mesa-libGL-devel         libglvnd
build    fonts-dejavu-core         dejavu-fonts-all         ttf-dejavu
build    portaudio19-dev           portaudio-devel          portaudio
build    libboost-context-dev      boost-devel              boost
build    -                         jack-audio-connection-kit-devel jack2
build    libmimalloc-dev           mimalloc-devel           mimalloc
build    libportmidi-dev           portmidi-devel           portmidi
build    libasound2-dev            alsa-lib-devel           alsa-lib
build    libsndfile1-dev           libsndfile-devel         libsndfile
build    libsoxr-dev               soxr-devel               libsoxr
build    libhwy-dev                highway-devel            highway
build    libfftw3-dev              fftw-devel               fftw
build    libmysofa-dev             libmysofa-devel          libmysofa
build    nlohmann-json3-dev        json-devel               nlohmann-json
build    libcli11-dev              cli11-devel              cli11
build    libfmt-dev                fmt-devel                fmt
build    libreaderwriterqueue-dev  !                        !
build    libasio-dev               asio-devel               asio
icons    qt6-svg-plugins?          -                        -
llvm     libllvm%                  llvm-libs                llvm-libs
python   python3                   python3                  python
python   python3-numpy             python3-numpy            python-numpy
test     python3-jsonschema        python3-jsonschema       python-jsonschema
test     jackd2                    jack-audio-connection-kit jack2
test     jack-example-tools?       jack-example-tools       jack-example-tools
test     puredata-utils            !                        pd
test     parallel                  parallel                 parallel
test     sox                       sox                      sox
test     desktop-file-utils        desktop-file-utils       desktop-file-utils
test     appstream                 appstream                appstream
test     shared-mime-info          shared-mime-info         shared-mime-info
test     man-db                    man-db                   man-db
pd       puredata-core             !                        pd
pd       puredata-common?          -                        -
pd       puredata-doc              -                        -
pd       puredata-extra            -                        -
pd       puredata-dev              -                        -
bench    time                      time                     time
hosts    iproute2                  iproute                  iproute2
package  dpkg-dev                  dpkg-dev                 dpkg
package  file                      file                     file
fuzz     clang-%                   clang                    clang
fuzz     libclang-rt-%-dev         compiler-rt              compiler-rt
lint     clang-tidy-%              clang-tools-extra        clang
lint     clang-format-%            -                        -
lint     git                       git                      git
lint     flake8                    python3-flake8           python-flake8
lint     mypy                      python3-mypy             mypy
'

# column MANAGER GROUP...
column() {
    local group apt dnf pacman
    while read -r group apt dnf pacman; do
        [[ -z $group || " ${*:2} " != *" $group "* ]] || echo "${!1} $apt"
    done <<<"$table"
}

package_manager() {
    local family
    family=$(sed -nE 's/^ID(_LIKE)?=//p' "${CORDAGE_OS_RELEASE:-/etc/os-release}" 2>/dev/null | tr "\"'\n" ' ') || true
    case " $family " in
    *" debian "* | *" ubuntu "*) echo apt ;;
    *" fedora "* | *" rhel "*) echo dnf ;;
    *" arch "*) echo pacman ;;
    esac
}

# The packages that match a pattern of the shell and are installed, other than for a foreign architecture.
installed() {
    dpkg-query -W -f='${db:Status-Status} ${Architecture} ${Package}\n' "$@" 2>/dev/null |
        sed -nE "s/^installed (all|$(dpkg --print-architecture)) //p" || true
}

offered() {
    apt-cache search --names-only "^$1" | cut -d' ' -f1
}

# oldest PREFIX VERSION: of the names on standard input that are PREFIX and a version, the oldest from VERSION on.
oldest() {
    local name
    sort -V | while read -r name; do
        [[ $name =~ ^"$1"([0-9]+)(t64)?$ ]] && ((BASH_REMATCH[1] >= $2)) && echo "$name"
    done | sed -n 1p || true
}

# versioned PREFIX VERSION: a package that will do and is installed; or else the release's own version, which other
# packages share; or else the oldest that will do.
versioned() {
    local name usual
    name=$(installed "$1*" | oldest "$1" "$2")
    if [[ -z $name ]]; then
        usual=$(LC_ALL=C apt-cache depends clang 2>/dev/null | sed -nE 's/^ *Depends: clang-([0-9]+)$/\1/p') || true
        name=$(offered "$1" | oldest "$1" $((${usual:-0} > $2 ? usual : $2)))
    fi
    echo "${name:-$(offered "$1" | oldest "$1" "$2")}"
}

# A name keeps its % if apt knows no version that will do.
apt_names() {
    local name found clang=%
    column apt "$@" | while read -r name _; do
        case $name in
        -) ;;
        libllvm%)
            found=$(versioned libllvm $oldest_llvm)
            echo "${found:-$name}"
            ;;
        clang-% | clang-tidy-%)
            found=$(versioned "${name%\%}" $oldest_clang)
            [[ -z $found ]] || clang=${found##*-}
            echo "${found:-$name}"
            ;;
        *%*) echo "${name/\%/$clang}" ;;
        *\?) [[ -z $(installed "${name%\?}") && -z $(offered "${name%\?}$") ]] || echo "${name%\?}" ;;
        *) echo "$name" ;;
        esac
    done
}

missing_packages() {
    local wanted
    mapfile -t wanted < <(apt_names "$@")
    # Left to itself, PortAudio's package would bring in JACK 1, which cannot stand beside JACK 2.
    [[ -n $(installed portaudio19-dev libjack0) ]] || wanted+=(libjack-jackd2-dev)
    printf '%s\n' "${wanted[@]}" | grep -vxFf <(installed "${wanted[@]}") || true
}

install_with_apt() {
    local missing as_root=() name
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. Install these as root, then try again: ${missing[*]//\%/VERSION}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    # A new system has no lists, and so knows no versions, until this is done.
    "${as_root[@]}" apt-get update -q || echo "Going on with the package lists that are here." >&2
    missing=()
    for name in $(missing_packages "$@"); do
        case $name in
        libllvm%) echo "apt has no LLVM $oldest_llvm or later, so no machine code will be made." >&2 ;;
        *%*) echo "apt has no Clang $oldest_clang or later." >&2 && exit 1 ;;
        *) missing+=("$name") ;;
        esac
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing ${missing[*]}"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qy -o DPkg::Lock::Timeout=300 --no-install-recommends --no-remove "${missing[@]}"
}

# suggest MANAGER COMMAND GROUP...
suggest() {
    local name debian names=() unknown=()
    while read -r name debian; do
        case $name in
        -) ;;
        !) unknown+=("$debian") ;;
        *) [[ " ${names[*]} " == *" $name "* ]] || names+=("$name") ;;
        esac
    done < <(column "$1" "${@:3}")
    echo "Nothing is installed for you on this system. This command is untested, but should bring what is needed:"
    echo "    sudo $2 ${names[*]}"
    ((${#unknown[@]} == 0)) || echo "You also need what Debian calls ${unknown[*]}."
}

install() {
    local groups=(build icons llvm "$@")
    case $(package_manager) in
    apt) install_with_apt "${groups[@]}" ;;
    dnf) suggest dnf "dnf install" "${groups[@]}" >&2 ;;
    pacman) suggest pacman "pacman -S --needed" "${groups[@]}" >&2 ;;
    *)
        echo "Nothing is installed for you on this system. You need its packages for what Debian calls:" >&2
        column apt "${groups[@]}" | cut -d' ' -f1 | sed -E 's/-?%|\?//' | xargs | fold -s -w 100 >&2
        ;;
    esac
}

case ${1:-} in
install) install "${@:2}" ;;
names) [[ $(package_manager) != apt ]] || apt_names "$2" | grep -vF % || true ;;
program)
    found=$(compgen -c "$2-" | oldest "$2-" $oldest_clang) || true
    echo "${found:-$2}"
    ;;
*) sed -n '4,6s/^# *//p' "$0" >&2 && exit 2 ;;
esac
