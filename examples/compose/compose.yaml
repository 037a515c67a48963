# docker build --tag pacthost PATH/TO/CLONE
# PACTS=PATH/TO/PACTS PACTHOST_ADMIN_TOKEN=$(openssl rand -hex 24) docker compose up
services:
  mock:
    image: pacthost
    # The image is on no registry.
    pull_policy: never
    environment:
      # In a container no caller is on loopback, so the console and the admin routes need a token.
      PACTHOST_ADMIN_TOKEN: ${PACTHOST_ADMIN_TOKEN:?set it to a long random text}
    volumes:
      - ${PACTS:-../greeter/pacts}:/pacts:ro
    ports:
      - 127.0.0.1:8080:8080
    read_only: true

  # Stands for your application, which finds the mock under the name of its service.
  app:
    image: node:22-slim
    environment:
      USERS_URL: http://mock:8080
    command:
      - node
      - --eval
      - fetch(process.env.USERS_URL + '/users/42', {headers:{Authorization:'Bearer x'}}).then((r) => r.text()).then(console.log)
    depends_on:
      mock:
        condition: service_healthy
