FROM node:22-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

# The command is a bundle, so the image needs no node_modules.
FROM node:22-alpine
COPY --from=build /source/package.json /source/LICENSE /app/
COPY --from=build /source/dist/cli.js /source/dist/NOTICES.txt /app/dist/
COPY --from=build /source/dist/chunks /app/dist/chunks
ENV PACTHOST_HOST=0.0.0.0 PACTHOST_PORT=8080 PACTHOST_STORE=/pacts
# The image's "node" user, by number so that Kubernetes can see that it is not root.
USER 1000:1000
EXPOSE 8080
HEALTHCHECK --interval=10s --start-period=30s CMD ["node", "--eval", "const { PACTHOST_PORT: port, PACTHOST_BASE_PATH: base = '' } = process.env; fetch('http://127.0.0.1:' + port + ('/' + base + '/__admin/health').replace(/[/]+/g, '/')).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve"]
