FROM python:3.12-slim AS build
RUN python -m venv /opt/cotiles
COPY pyproject.toml hatch_build.py README.md LICENSE /source/
COPY plugin /source/plugin
COPY jobs /source/jobs
COPY cypher /source/cypher
COPY migrations /source/migrations
RUN /opt/cotiles/bin/pip install --no-cache-dir /source

FROM python:3.12-slim
COPY --from=build /opt/cotiles /opt/cotiles
RUN useradd --uid 10001 --create-home cotiles
USER 10001
WORKDIR /home/cotiles
# A container is reached from outside its loopback, so the service asks for COTILES_TOKEN.
ENV PATH=/opt/cotiles/bin:$PATH COTILES_HOST=0.0.0.0 COTILES_PORT=8765
# Compiles the engine once, here, and not at the start of every container.
RUN python -m cotiles_jobs.warm_up
EXPOSE 8765
HEALTHCHECK --interval=15s --timeout=15s --start-period=60s \
    CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f\"http://127.0.0.1:{os.environ['COTILES_PORT']}/ready\")"]
ENTRYPOINT ["cotiles"]
CMD ["serve"]
