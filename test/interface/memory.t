#!/usr/bin/env bash
# Every function of the listing keeps to a small multiple of its data, and to the size limit.
exec psql --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1 \
    --set "listing=$(<sql/interface.txt)" --file test/interface/memory.sql
