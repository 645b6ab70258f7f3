version: v1
lint:
  use: [STANDARD, COMMENTS]

  # Calls return the resource itself, such as a Job, and released names never change.
  except: [RPC_REQUEST_RESPONSE_UNIQUE, RPC_RESPONSE_STANDARD_NAME]
