FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/tanpan && /opt/tanpan/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/tanpan /opt/tanpan
RUN useradd --system --uid 10001 --home-dir /data tanpan && install -d -o tanpan -m 700 /data
ENV PATH=/opt/tanpan/bin:$PATH TANPAN_HOME=/data PYTHONUNBUFFERED=1
USER tanpan
WORKDIR /data
VOLUME /data
EXPOSE 8000
