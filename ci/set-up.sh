# shellcheck shell=bash
# Sourced by the scripts of this folder, from the top of the checkout.

# shellcheck disable=SC2034  # the scripts that source this use them
{
    BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config python3 khronos-api libegl-dev zlib1g-dev
        libsnappy-dev libbrotli-dev libzstd-dev libpng-dev libjansson-dev libpcre2-dev)
    DRIVER_PACKAGES=(libegl1 libegl-mesa0 libgl1-mesa-dri)
    ZINK_PACKAGES=(mesa-vulkan-drivers libvulkan1)
    TEST_PACKAGES=("${ZINK_PACKAGES[@]}" libosmesa6 libgl1 libglx-mesa0 libgles2 libgl-dev
        libgles-dev libx11-dev xvfb xauth check git clang libclang-rt-dev clang-format clang-tidy
        shellcheck flake8 mypy chromium apitrace piglit parallel brotli zstd dpkg-dev file man-db
        bash-completion python3-yaml ninja-build)
}

# install_packages NAME...: installs the Debian packages that are not there yet.
install_packages() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "Not a Debian system, so assuming that the like of these is installed: $*" >&2
        return
    fi
    for package in "$@"; do
        dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed \
            >/dev/null || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and there is no sudo. As root, run:" >&2
            echo "  apt-get install --no-install-recommends ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# build FOLDER TARGET [CMAKE_OPTION...]: shows the build's output only if it fails.
build() {
    local folder=$1 target=$2
    shift 2
    echo "Building $target in $folder/" >&2
    mkdir -p "$folder"
    if ! { cmake -S . -B "$folder" "$@" &&
        cmake --build "$folder" --target "$target" -j "$(nproc)"; } >"$folder/build.log" 2>&1; then
        tail -n 60 "$folder/build.log" >&2
        echo "The build failed; $folder/build.log has all its output." >&2
        exit 2
    fi
}
