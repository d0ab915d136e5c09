#!/usr/bin/env bash
# Installs Fakebook outside the checkout, from a tarball and from git (the last commit), and uses each as a
# stranger would: as a command, and as a typed library.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap 'stop_server; rm -rf "$scratch"' EXIT

# The check must never reach real data.
unset REDIS_URL REDIS_PREFIX DATA_DIR HOST PUBLIC_URL

fail() {
  echo "error: $*" >&2
  exit 1
}

stop_server() {
  [ -n "$server" ] || return 0
  # The whole group, because npx runs the server under a shell that passes no signal on.
  kill -- "-$server" 2>/dev/null || true
  for _ in $(seq 100); do
    kill -0 -- "-$server" 2>/dev/null || break
    sleep 0.1
  done
  server=
}

check_command() {
  set -m
  PORT=0 WORKERS=$1 npx --no fakebook </dev/null >server.log 2>&1 &
  server=$!
  set +m
  local url page assets asset
  for _ in $(seq 600); do
    url=$(grep -o 'http://127.0.0.1:[0-9]*' server.log) && break
    kill -0 "$server" 2>/dev/null || break
    sleep 0.2
  done
  [ -n "$url" ] || fail "npx fakebook did not serve: $(cat server.log)"

  page=$(curl -fsSL --cookie-jar cookies "$url/signup" -d 'name=Ada&surname=Lovelace&email=ada@example.com&password=long-secret')
  grep -q 'action="/posts"' <<<"$page" || fail 'signing up did not lead to the feed'
  assets=$(grep -oE '(href|src)="/[^"]+\.(css|js|svg)[^"]*"' <<<"$page" | cut -d'"' -f2) || fail 'the page links no assets'
  for asset in $assets; do
    [ "$(curl -s -o /dev/null -w '%{http_code}' "$url$asset")" = 200 ] || fail "$asset is not served"
  done

  # The photo's decoder is a program of its own, which only the build puts in place.
  page=$(curl -fsSL --cookie cookies "$url/posts" -F "photos=@$checkout/public/icons/touch-180.png") || fail 'a photo was refused'
  grep -q 'src="/photos/' <<<"$page" || fail 'the photo is not in the feed'
}

check_library() {
  cat >use.mts <<'TS'
import { createApp, Fakebook, type MemberId } from 'fakebook';

const fakebook = await Fakebook.open({ redisUrl: process.argv[2] });
const ada: MemberId = await fakebook.accounts.authenticate('ada@example.com', 'long-secret');
await fakebook.posts.publish(ada, { text: 'Hello' });
const { items } = await fakebook.feeds.news(ada);
if (items[0].text !== 'Hello') throw new Error('The post is not in the feed');
const post = await fakebook.posts.reader.get(ada, items[0].id);
// `likes` is a deprecated name for `posts.reactions`.
await fakebook.likes.like(ada, post.id);
const likers = await fakebook.posts.reactions.likers(ada, post.id);
if (likers.items[0]?.id !== ada) throw new Error('The like was not kept');
// @ts-expect-error: a plain number is no member id. Without the package's types, this would compile.
await fakebook.feeds.news(1);
createApp(fakebook).listen(0, '127.0.0.1').close();
await fakebook.close();
TS
  "$checkout/node_modules/.bin/tsc" --strict --skipLibCheck --module nodenext --target es2023 --types node use.mts
  node use.mjs "$PWD/data/redis/redis.sock"
}

# Arguments: a name, what to install, and how many web processes to serve with.
check_install() {
  echo "Installing from $1..."
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$2"
  check_command "$3"
  check_library
  stop_server
}

cd "$checkout"
npm pack --loglevel=error --pack-destination "$scratch" >/dev/null
check_install tarball "$scratch"/fakebook-*.tgz 1
check_install git "git+file://$checkout" 2
echo 'The package works from a tarball and from git.'
