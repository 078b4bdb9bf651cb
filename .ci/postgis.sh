# A scratch PostGIS server on a free loopback port. `start_postgis` exports its URL for the tests.
postgres_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
postgres_data=$(mktemp -d)

# PostgreSQL refuses to run as root.
as_postgres() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }

start_postgis() {
  local port
  port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })')
  if [ "$(id -u)" = 0 ]; then chown postgres "$postgres_data"; fi
  as_postgres "$postgres_bin/initdb" -D "$postgres_data" -U postgres -A trust -E UTF8 --no-locale --no-sync >/dev/null
  as_postgres "$postgres_bin/pg_ctl" -D "$postgres_data" -l "$postgres_data/log" -w \
    -o "-p $port -h 127.0.0.1 -k $postgres_data -F" start >/dev/null
  export GEONOTE_TEST_POSTGIS="postgresql://postgres@127.0.0.1:$port/postgres"
  "$postgres_bin/psql" -q "$GEONOTE_TEST_POSTGIS" -c "CREATE EXTENSION postgis"
}

stop_postgis() {
  as_postgres "$postgres_bin/pg_ctl" -D "$postgres_data" -m immediate stop >/dev/null 2>&1 || true
  rm -rf "$postgres_data"
}
