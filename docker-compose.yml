# Neo4j and the service. Choose two secrets first; docs/operations.md shows how.
services:
  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    # The image's NEO4J_AUTH cannot carry a password with a "/", so the password is set here. The
    # entry point prepares the folders, runs this as the user neo4j, and is then run again to start.
    command:
      - bash
      - -ec
      - |
        neo4j-admin dbms set-initial-password -- "$$GRAPH_PASSWORD"
        exec /startup/docker-entrypoint.sh neo4j
    environment:
      # The image would take a name that starts with NEO4J_ for a setting of the server.
      GRAPH_PASSWORD: ${NEO4J_PASSWORD:?set NEO4J_PASSWORD to a secret of 8 characters or more}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 1g
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - graph:/data
    healthcheck:
      test: ["CMD-SHELL", 'NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$$GRAPH_PASSWORD" cypher-shell "RETURN 1"']
      interval: 15s
      timeout: 15s
      start_period: 90s
    stop_grace_period: 2m

  cotiles:
    build: .
    restart: unless-stopped
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?set NEO4J_PASSWORD to a secret of 8 characters or more}
      COTILES_TOKEN: ${COTILES_TOKEN:?set COTILES_TOKEN to a secret for the explorer and /metrics}
    # Further COTILES_* settings, if there are any.
    env_file:
      - path: cotiles.env
        required: false
    ports:
      - 127.0.0.1:8765:8765
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 1m

volumes:
  graph:
