-- For wrk. Asks for the paths in a file at random, and counts every answer that is not the expected one.
local requests, smallest, largest = {}, 0, 0
local threads = {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for path in io.lines(args[1]) do
    table.insert(requests, wrk.format("GET", path))
  end
  smallest, largest = tonumber(args[2]), tonumber(args[3])
end

function request()
  return requests[math.random(#requests)]
end

-- The size of a whole JPEG, WebP or page, or of the page in a gzip stream, which ends with it. Anything else has none.
local function sizeOf(body)
  local start = body:sub(1, 2)
  if start == "\31\139" then
    local a, b, c = body:byte(-4, -2)
    return a + b * 256 + c * 65536
  end
  if start == "RI" then
    local a, b, c = body:byte(5, 7)
    return a + b * 256 + c * 65536 + 8 == #body and #body or -1
  end
  return (start == "\255\216" and body:sub(-2) == "\255\217" or body == "") and #body or -1
end

function response(status, headers, body)
  local size = sizeOf(body or "")
  local expected = largest == 0 and 302 or 200
  if status ~= expected or size < smallest or size > largest then
    wrong = wrong + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"rate": %f, "medianMs": %f, "p95Ms": %f, "answers": %d, "wrong": %d}\n',
    summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1000,
    latency:percentile(95) / 1000,
    summary.requests,
    threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
  ))
end
